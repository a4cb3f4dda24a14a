#include "replayer/output/output_file.h"

#include "format/base/error.h"
#include "format/trace/wire.h"

namespace glidetrace {
namespace {

std::vector<Path> noted_inputs;

}  // namespace

void note_input(const Path& path) { noted_inputs.push_back(path); }

OutputFile::OutputFile(Path path, bool may_replace_trace) : path_(std::move(path)) {
  std::error_code error;
  for (const Path& input : std::filesystem::exists(path_, error) ? noted_inputs : std::span<Path>()) {
    if (std::filesystem::equivalent(path_, input, error))
      throw Error("{} is an input, and is not overwritten", to_utf8(path_));
  }
  if (!may_replace_trace && is_trace(path_)) throw Error("{} is a trace, and is not overwritten", to_utf8(path_));
  if (std::filesystem::exists(path_, error) && !std::filesystem::is_regular_file(path_, error)) {
    throw Error("cannot write {}: it is a folder or a device", to_utf8(path_));
  }
  if (path_.has_parent_path() && !std::filesystem::create_directories(path_.parent_path(), error) && error) {
    throw Error("cannot make the folder {}: {}", to_utf8(path_.parent_path()), error.message());
  }
  for (int number = 0; !file_; ++number) {
    partial_ =
        path_.parent_path() / Path(".").concat(path_.filename().native()).concat(fmt::format(".{}.partial", number));
    if (std::filesystem::exists(partial_, error)) continue;
    litter_.emplace(partial_);
    file_ = File::create(partial_);
  }
}

OutputFile::~OutputFile() {
  file_.reset();
  std::error_code error;
  if (!partial_.empty()) std::filesystem::remove(partial_, error);
}

void OutputFile::append(Bytes bytes) {
  file_->write(size_, bytes);
  size_ += bytes.size();
}

void OutputFile::commit() {
  file_.reset();
  std::error_code error;
  std::filesystem::rename(partial_, path_, error);
  if (error) throw Error("cannot write {}: {}", to_utf8(path_), error.message());
  litter_.reset();
  partial_.clear();
}

void write_file(const Path& path, Bytes content) {
  OutputFile file(path);
  file.append(content);
  file.commit();
}

bool is_trace_name(const Path& path) { return lower_case(to_utf8(path.extension())) == ".gtrace"; }

bool is_trace(const Path& path) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(path, error)) return false;
  constexpr size_t kCompared = offsetof(wire::Preamble, version);
  return same_bytes(read_file(path, kCompared), bytes_of(wire::Preamble()).first(kCompared));
}

}  // namespace glidetrace
