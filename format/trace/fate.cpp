#include "format/trace/fate.h"

#include <fmt/format.h>

#include <array>

#include "format/base/exception_code.h"

namespace glidetrace {
namespace {

constexpr std::array kSignalNames{"HUP",  "INT",    "QUIT", "ILL",   "TRAP", "ABRT", "BUS",  "FPE",
                                  "KILL", "USR1",   "SEGV", "USR2",  "PIPE", "ALRM", "TERM", "STKFLT",
                                  "CHLD", "CONT",   "STOP", "TSTP",  "TTIN", "TTOU", "URG",  "XCPU",
                                  "XFSZ", "VTALRM", "PROF", "WINCH", "IO",   "PWR",  "SYS"};

bool has_signal_name(uint32_t number) { return number - 1 < kSignalNames.size(); }

std::string signal_text(uint32_t number) {
  return has_signal_name(number) ? fmt::format("signal {} (SIG{})", number, kSignalNames[number - 1])
                                 : fmt::format("signal {}", number);
}

}  // namespace

std::string Fate::text() const {
  constexpr uint32_t kShellSignalBase = 128;
  switch (cause) {
    case Cause::kSignal: return "the program was killed by " + signal_text(code);
    case Cause::kDiskFull: return "the disk was full";
    case Cause::kExit:
      if (is_exception_code(code)) return fmt::format("the program died of exception {:#x}", code);
      if (has_signal_name(code - kShellSignalBase)) {
        return fmt::format("the program exited with status {}, as a script does after {}", code,
                           signal_text(code - kShellSignalBase));
      }
      return fmt::format("the program exited with status {}{}", int32_t(code),
                         interrupted ? " and left the trace open" : "");
    default: return interrupted ? "the program died or the disk was full" : "";
  }
}

}  // namespace glidetrace
