#include "replayer/reduce/trace_output.h"

#include "format/base/error.h"
#include "format/trace/trace_writer.h"

namespace glidetrace {
namespace {

const Path& vetted_trace_output(const Path& path, const Path& input, bool replace) {
  std::error_code error;
  if (std::filesystem::equivalent(path, input, error)) {
    throw Error("{} is the trace that is being read; choose another name for the output", to_utf8(path));
  }
  if (!replace && std::filesystem::is_regular_file(path, error)) {
    throw Error("{} exists; --force replaces it", to_utf8(path));
  }
  return path;
}

}  // namespace

TraceOutput::TraceOutput(const Path& path, const Path& input, bool replace)
    : path_(vetted_trace_output(path, input, replace)), file_(path, replace) {}

uint64_t TraceOutput::write(const Header& header, const CallSource& produce) {
  {
    TraceWriter writer(file_.take_file(), header);
    produce([&](const Call& call) { writer.write(call); });
    writer.finish(fate_);
  }
  file_.commit();
  return std::filesystem::file_size(path_);
}

}  // namespace glidetrace
