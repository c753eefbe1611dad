// What the program asks of the operating system about itself and about other programs.
#pragma once

#include <atomic>
#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace bewley {

[[nodiscard]] std::optional<std::string> environment_variable(const char* name);
[[nodiscard]] bool error_output_is_terminal();

/// Runs a program from the search path, with its three standard streams in files that exist.
/// Returns 0 if it succeeds, or nothing if it cannot be started.
[[nodiscard]] std::optional<int> run_program(std::vector<std::string> words,
                                             const std::filesystem::path& input,
                                             const std::filesystem::path& output,
                                             const std::filesystem::path& messages);

/// Loads a shared library, whose symbols later libraries can see, and finds a function in it.
/// Throws an InputError with the system's reason if that fails.
[[nodiscard]] void* load_function(const char* library, const char* name);

/// From now on, a signal that ends the program first removes the pending files. It also prints the
/// text that the returned variable points at, if there is one.
std::atomic<const char*>& handle_signals();

/// Makes the memory allocator keep what is freed. A sweep frees each case's arrays and takes them
/// again, and would otherwise spend a third of its time in page faults.
void keep_freed_memory();
/// Asks for huge pages for a block that is aligned to them.
void prefer_huge_pages(void* block, std::size_t bytes);

}  // namespace bewley
