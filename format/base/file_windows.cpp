#include <algorithm>
#include <bit>

#include "format/base/error_windows.h"
#include "format/base/file.h"

namespace glidetrace {
namespace {

constexpr size_t kLargestTransfer = 16 * kMebibyte;

// The commonest in the same words on every system. Of a folder, Windows says only that access is denied.
std::string cause_of(DWORD code, const Path& path) {
  if (code == ERROR_FILE_NOT_FOUND || code == ERROR_PATH_NOT_FOUND) return "No such file or directory";
  std::error_code error;
  return code == ERROR_ACCESS_DENIED && std::filesystem::is_directory(path, error) ? "Is a directory"
                                                                                   : system_message(code);
}

[[noreturn]] void fail(std::string_view action, const Path& path, DWORD code = GetLastError()) {
  throw Error("cannot {} {}: {}", action, to_utf8(path), cause_of(code, path));
}

HANDLE native(intptr_t handle) { return std::bit_cast<HANDLE>(handle); }
DWORD high_half(uint64_t value) { return static_cast<DWORD>(value >> 32); }
DWORD low_half(uint64_t value) { return static_cast<DWORD>(value); }
DWORD transfer_size(size_t wanted) { return static_cast<DWORD>(std::min(wanted, kLargestTransfer)); }

OVERLAPPED at(uint64_t offset) {
  OVERLAPPED position{};
  position.Offset = low_half(offset);
  position.OffsetHigh = high_half(offset);
  return position;
}

intptr_t open_shared(const Path& path, DWORD access, DWORD disposition) {
  return std::bit_cast<intptr_t>(CreateFileW(path.c_str(), access,
                                             FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr,
                                             disposition, FILE_ATTRIBUTE_NORMAL, nullptr));
}

// False only if another writer has the lock.
bool take_writer_lock(intptr_t handle) {
  OVERLAPPED position = at(File::kWriterLockOffset);
  return LockFileEx(native(handle), LOCKFILE_EXCLUSIVE_LOCK | LOCKFILE_FAIL_IMMEDIATELY, 0, 1, 0, &position) ||
         GetLastError() != ERROR_LOCK_VIOLATION;
}

}  // namespace

Mapping::~Mapping() {
  if (!memory_.empty()) UnmapViewOfFile(memory_.data());
}

File File::open_to_read(const Path& path) {
  File file(path, kClosed);
  file.handle_ = open_shared(path, GENERIC_READ, OPEN_EXISTING);
  if (file.handle_ == kClosed) fail("open", path);
  if (GetFileType(native(file.handle_)) != FILE_TYPE_DISK)
    throw Error("cannot open {}: it is a pipe or a device, not a file", to_utf8(path));
  return file;
}

std::optional<File> File::open_to_update(const Path& path) {
  File file(path, kClosed);
  file.handle_ = open_shared(path, GENERIC_READ | GENERIC_WRITE, OPEN_EXISTING);
  if (file.handle_ == kClosed) fail("open", path);
  if (!take_writer_lock(file.handle_)) return std::nullopt;
  return file;
}

// Windows has no way to close handles by the range, so there is nothing to hide from.
std::optional<File> File::create(const Path& path, Visibility /*visibility*/) {
  File file(path, kClosed);
  file.handle_ = open_shared(path, GENERIC_READ | GENERIC_WRITE, CREATE_NEW);
  if (file.handle_ == kClosed) {
    const DWORD code = GetLastError();
    // A name that a folder has is reported as denied.
    if (code == ERROR_FILE_EXISTS || GetFileAttributesW(path.c_str()) != INVALID_FILE_ATTRIBUTES) return std::nullopt;
    fail("create", path, code);
  }
  take_writer_lock(file.handle_);
  return file;
}

File File::open_to_append(const Path& path) {
  File file(path, kClosed);
  file.handle_ = open_shared(path, FILE_APPEND_DATA, OPEN_ALWAYS);
  if (file.handle_ == kClosed) fail("open", path);
  return file;
}

bool File::suits_other_threads() const { return true; }

std::string File::stamp() const {
  BY_HANDLE_FILE_INFORMATION facts{};
  if (!GetFileInformationByHandle(native(handle_), &facts)) fail("read", path_);
  return fmt::format("{} {}.{} {} {}.{}", facts.dwVolumeSerialNumber, facts.nFileIndexHigh, facts.nFileIndexLow, size(),
                     facts.ftLastWriteTime.dwHighDateTime, facts.ftLastWriteTime.dwLowDateTime);
}

uint64_t File::size() const {
  LARGE_INTEGER size{};
  if (!GetFileSizeEx(native(handle_), &size)) fail("read", path_);
  return static_cast<uint64_t>(size.QuadPart);
}

MutableBytes File::read(uint64_t offset, MutableBytes to) const {
  size_t done = 0;
  while (done < to.size()) {
    OVERLAPPED position = at(offset + done);
    DWORD count = 0;
    if (!ReadFile(native(handle_), &to[done], transfer_size(to.size() - done), &count, &position) &&
        GetLastError() != ERROR_HANDLE_EOF) {
      fail("read", path_);
    }
    if (count == 0) break;
    done += count;
  }
  return to.first(done);
}

void File::write(uint64_t offset, Bytes bytes) const {
  for (size_t done = 0; done < bytes.size();) {
    OVERLAPPED position = at(offset + done);
    DWORD count = 0;
    if (!WriteFile(native(handle_), &bytes[done], transfer_size(bytes.size() - done), &count, &position))
      fail("write", path_);
    done += count;
  }
}

void File::append(Bytes bytes) const {
  DWORD count = 0;
  if (!WriteFile(native(handle_), bytes.data(), transfer_size(bytes.size()), &count, nullptr)) fail("write", path_);
}

void File::truncate(uint64_t size) const {
  const LARGE_INTEGER end{.QuadPart = static_cast<LONGLONG>(size)};
  if (!SetFilePointerEx(native(handle_), end, nullptr, FILE_BEGIN) || !SetEndOfFile(native(handle_)))
    fail("write", path_);
}

Mapping File::map(uint64_t offset, size_t size) const {
  // Wine, and Windows in a compressed folder, give a file no disk space for what was never written.
  const uint64_t end = offset + size;
  const Buffer zeros(kMapAlignment);
  for (uint64_t next = std::max(offset, this->size()); next < end; next += zeros.size())
    write(next, Bytes(zeros).first(static_cast<size_t>(std::min<uint64_t>(zeros.size(), end - next))));

  const HANDLE section =
      CreateFileMappingW(native(handle_), nullptr, PAGE_READWRITE, high_half(end), low_half(end), nullptr);
  if (section == nullptr) fail("map", path_);
  auto* memory = MapViewOfFile(section, FILE_MAP_WRITE, high_half(offset), low_half(offset), size);
  const DWORD code = GetLastError();
  CloseHandle(section);
  if (memory == nullptr) fail("map", path_, code);
  return Mapping({static_cast<std::byte*>(memory), size});
}

void File::close() {
  if (handle_ != kClosed) CloseHandle(native(std::exchange(handle_, kClosed)));
}

}  // namespace glidetrace
