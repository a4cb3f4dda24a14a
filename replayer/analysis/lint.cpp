#include "replayer/analysis/lint.h"

namespace glidetrace {

std::vector<Finding> lint(TraceReader& reader, const std::function<void()>& on_frame) {
  const Header& header = reader.header();
  const std::unique_ptr<RuleChecker> rules = explainer(header.api).check_rules(make_gpu(header, kNoDrawing)->state());
  while (const Call* call = reader.next()) {
    rules->check(*call, reader.number(), reader.frame());
    if (call->ends_frame) on_frame();
  }
  return rules->findings.all();
}

}  // namespace glidetrace
