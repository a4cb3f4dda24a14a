#include "replayer/analysis/lint.h"

namespace glidetrace {

std::vector<Finding> lint(TraceReader& reader, const CallSet& frames, const std::function<void()>& on_frame) {
  const Header& header = reader.header();
  const std::unique_ptr<RuleChecker> rules = explainer(header.api).check_rules(make_gpu(header, kNoDrawing)->state());
  const uint64_t last = frames.bounds().last;
  for (const Call* call = nullptr; reader.frames_read() <= last && (call = reader.next()) != nullptr;) {
    rules->findings.overlook(!frames.contains_frame(reader.frame()));
    rules->check(*call, reader.number(), reader.frame());
    if (call->ends_frame) on_frame();
  }
  return rules->findings.all();
}

}  // namespace glidetrace
