#include "inspector/panels/lint_panel.h"

#include <fmt/core.h>

#include "inspector/ui/widgets.h"

namespace glidetrace::inspector {

void draw_lint_panel(PanelContext& context) {
  const Overview& overview = context.trace.overview();
  const PassReport& report = overview.latest();
  if (report.findings.empty() && report.warnings.empty())
    return placeholder(overview.is_complete() ? "The trace makes none of the mistakes that lint knows."
                                              : "No mistake so far.");
  ImGui::BeginChild("findings");
  for (const Finding& finding : report.findings) {
    text(finding.rule->name, colors::kWarning);
    ImGui::SameLine();
    text(fmt::format("in {}, first", counted(finding.count, "call")), colors::kDim);
    ImGui::SameLine();
    context.call_link(finding.call, fmt::format("{} in frame {}", finding.function, finding.frame));
    ImGui::Indent();
    wrapped(fmt::format("{}. {}", finding.message, finding.rule->remedy));
    context.caller_line(finding.caller.get());
    ImGui::Unindent();
  }
  for (const std::string& warning : report.warnings) wrapped(printable(warning), colors::kDim);
  ImGui::EndChild();
}

}  // namespace glidetrace::inspector
