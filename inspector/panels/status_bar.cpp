#include "inspector/panels/status_bar.h"

#include <fmt/format.h>

#include "inspector/ui/actions.h"
#include "inspector/ui/widgets.h"

namespace glidetrace::inspector {
namespace {

std::string trace_facts(const Inspection& trace) {
  const Header& header = trace.header();
  const Overview& overview = trace.overview();
  std::string facts = fmt::format("{} on {}", family(header.api).name, header.board_facts().phrase);
  if (!header.command.empty())
    facts = fmt::format("{}, {}", printable(to_utf8(path_from_utf8(header.command[0]).filename())), facts);
  if (!overview.is_complete() || overview.frames().empty()) return facts;
  return fmt::format("{}: {}, {} calls", facts,
                     counted(overview.frames().size() - (overview.frames().back().shown ? 0 : 1), "frame"),
                     grouped(overview.latest().calls));
}

// From `right` leftward. Returns where it starts. `worker` is the trace's, or another that has a slow job.
float draw_progress(Inspection& trace, Worker& worker, ImVec2 right) {
  const std::optional<Worker::SlowJob> job = worker.slow_job();
  const Overview& overview = trace.overview();
  if (!job && overview.is_complete()) return right.x;
  const bool is_paused = !job && trace.worker().is_paused();
  const std::string label =
      job ? job->label
          : fmt::format("{} {}", is_paused ? "Stopped reading at frame" : "Reading frame", overview.frames().size());
  const std::optional<double> done = job ? job->done : overview.latest().progress;
  const float left = right.x - width_of(label) - em(done ? 13.5F : 5.5F);
  ImGui::SetCursorScreenPos({left, right.y});
  text(label, colors::kDim);
  if (done) {
    ImGui::SameLine();
    ImGui::ProgressBar(float(*done), {em(7.5F), em()}, "");
  }
  ImGui::SameLine();
  if (ImGui::SmallButton(is_paused ? "Resume" : "Cancel"))
    is_paused ? trace.worker().resume() : &worker == &trace.worker() ? trace.cancel() : worker.cancel();
  return left;
}

}  // namespace

void draw_status_bar(Inspection& trace, Comparison* comparison) {
  Inspection* second = comparison == nullptr ? nullptr : comparison->trace(comparison->trace(0) == &trace ? 1 : 0);
  Inspection& busy = second != nullptr && second->worker().slow_job() ? *second : trace;
  Worker& worker = comparison != nullptr && comparison->worker().slow_job() ? comparison->worker() : busy.worker();
  const ImVec2 start = ImGui::GetCursorScreenPos(), end = start + ImVec2(ImGui::GetContentRegionAvail().x, 0);
  const float right = draw_progress(busy, worker, end) - em();
  std::string ending = trace.overview().latest().ending_text;
  if (ending.empty() && !trace.fate().text().empty())
    ending =
        fmt::format("The recording ended when {}. {} shows where.", trace.fate().text(), hint_for(Action::kLastCall));
  if (ending.empty() && second != nullptr) ending = second->overview().latest().ending_text;
  const std::string line = printable(!trace.notice.empty() ? trace.notice
                                     : !ending.empty()     ? ending
                                                           : trace_facts(trace));
  draw_text(start, right, line,
            !trace.notice.empty() ? colors::kChanged
            : !ending.empty()     ? colors::kWarning
                                  : colors::kDim);
  ImGui::SetCursorScreenPos(start);
  ImGui::Dummy({std::max(right - start.x, 1.0F), em()});
  if (width_of(line) > right - start.x) tooltip(line);
}

}  // namespace glidetrace::inspector
