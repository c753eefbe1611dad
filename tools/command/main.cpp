#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include <csignal>
#include <cstring>
#include <iostream>

#include "records/system/pending_file.hpp"
#include "tools/command/commands.hpp"

namespace {

std::atomic<const char*> farewell{nullptr};

void discard_and_stop(int signal) {
  if (const char* const text = farewell.exchange(nullptr)) {
    [[maybe_unused]] const ssize_t count = write(STDERR_FILENO, text, std::strlen(text));
  }
  bewley::PendingFile::discard_all();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

int main(int count, char** arguments) {
#ifdef __GLIBC__
  // A sweep frees each case's arrays and takes them again. Giving them back to the system in
  // between costs a third of its time in page faults.
  constexpr int kept_bytes = 32 << 20;
  mallopt(M_MMAP_THRESHOLD, kept_bytes / 8);
  mallopt(M_TRIM_THRESHOLD, kept_bytes);
#endif
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) {
    // A signal that is ignored, as under nohup, stays so.
    if (std::signal(signal, discard_and_stop) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on file size then fails the write, as a full disk does.
  try {
    const bewley::Console console{std::cout, std::cerr, isatty(STDERR_FILENO) == 1, &farewell};
    return static_cast<int>(bewley::run_command_line({arguments + 1, arguments + count}, console));
  } catch (const std::exception& error) {
    std::cerr << "bewley: internal error: " << error.what() << '\n';
    constexpr int software_error = 70;
    return software_error;
  }
}
