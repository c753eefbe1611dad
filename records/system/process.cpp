#include "records/system/process.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>

#include "records/base/error.hpp"
#include "records/system/pending_file.hpp"

namespace bewley {
namespace {

std::atomic<const char*> stop_message{nullptr};

void discard_and_stop(int signal) {
  if (const char* const text = stop_message.exchange(nullptr)) {
    [[maybe_unused]] const ssize_t count = write(STDERR_FILENO, text, std::strlen(text));
  }
  PendingFile::discard_all();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

std::optional<std::string> environment_variable(const char* name) {
  const char* const value = std::getenv(name);
  return value == nullptr ? std::nullopt : std::optional<std::string>(value);
}

bool error_output_is_terminal() { return isatty(STDERR_FILENO) == 1; }

std::optional<int> run_program(std::vector<std::string> words, const std::filesystem::path& input,
                               const std::filesystem::path& output,
                               const std::filesystem::path& messages) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, input.c_str(), O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, output.c_str(), O_WRONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, messages.c_str(), O_WRONLY, 0);
  std::vector<char*> arguments(words.size() + 1);
  for (std::size_t k = 0; k < words.size(); ++k) arguments[k] = words[k].data();
  pid_t process = 0;
  const int error =
      posix_spawnp(&process, words.at(0).c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) return std::nullopt;
  int status = 0;
  while (waitpid(process, &status, 0) < 0 && errno == EINTR) {
  }
  return status;
}

void* load_function(const char* library, const char* name) {
  void* const module = dlopen(library, RTLD_NOW | RTLD_GLOBAL);
  void* const function = module == nullptr ? nullptr : dlsym(module, name);
  if (function == nullptr) throw InputError(dlerror());
  return function;
}

std::atomic<const char*>& handle_signals() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) {
    // A signal that is ignored, as under nohup, stays ignored.
    if (std::signal(signal, discard_and_stop) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on file size then fails the write, as a full disk does.
  return stop_message;
}

void keep_freed_memory() {
#ifdef __GLIBC__
  constexpr int kept_bytes = 32 << 20;
  mallopt(M_MMAP_THRESHOLD, kept_bytes / 8);
  mallopt(M_TRIM_THRESHOLD, kept_bytes);
#endif
}

void prefer_huge_pages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  madvise(block, bytes, MADV_HUGEPAGE);
#endif
}

}  // namespace bewley
