#include "format/base/error_windows.h"
#include "format/base/file.h"
#include "format/base/tool/background_job.h"
#include "format/base/tool/interrupt_windows.h"
#include "format/base/tool/places.h"
#include "format/base/tool/process_windows.h"

namespace glidetrace {
namespace {

Handle open_for_child(const Path& path, DWORD access, DWORD disposition, DWORD flags) {
  SECURITY_ATTRIBUTES inherited{sizeof inherited, nullptr, TRUE};
  const HANDLE file = CreateFileW(path.c_str(), access, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                                  &inherited, disposition, flags, nullptr);
  if (file == INVALID_HANDLE_VALUE) throw Error("cannot open {}: {}", to_utf8(path), system_message(GetLastError()));
  return Handle(file);
}

}  // namespace

struct BackgroundJob::System {
  Path output_name = unused_name(std::filesystem::temp_directory_path() / "glidetrace-");
  Handle output = open_for_child(output_name, FILE_APPEND_DATA | DELETE, CREATE_NEW, FILE_FLAG_DELETE_ON_CLOSE);
  File readable = File::open_to_read(output_name);
  Spawned process;
};

BackgroundJob::BackgroundJob(const Launch& launch) : system_(std::make_unique<System>()) {
  const Handle nothing = open_for_child("NUL", GENERIC_READ, OPEN_EXISTING, 0);
  system_->process = spawn(launch, {nothing.get(), system_->output.get(), system_->output.get()}, nullptr);
  SetHandleInformation(system_->output.get(), HANDLE_FLAG_INHERIT, 0);
}

BackgroundJob::~BackgroundJob() = default;

bool BackgroundJob::has_ended() { return system_->process.wait(0).has_value(); }

std::string BackgroundJob::last_output(size_t most_bytes) const {
  const uint64_t size = system_->readable.size();
  Buffer tail(most_bytes);
  return std::string(as_text(system_->readable.read(size - std::min<uint64_t>(size, most_bytes), tail)));
}

void BackgroundJob::stop() const {
  if (!interrupt(system_->process.id)) TerminateProcess(system_->process.process.get(), STATUS_CONTROL_C_EXIT);
}

}  // namespace glidetrace
