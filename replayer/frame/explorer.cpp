#include "replayer/frame/explorer.h"

#include <algorithm>

#include "replayer/output/call_text.h"

namespace glidetrace {
namespace {

// Each pixel is the mean of four spread over its part of the screen.
std::vector<uint16_t> thumbnail_of(const Surface& buffer) {
  if (buffer.bounds().empty()) return {};
  constexpr Size kSize = Explorer::kThumbnailSize;
  std::vector<uint16_t> thumbnail(size_t{kSize.width} * kSize.height);
  for (int y = 0; y < kSize.height; ++y) {
    for (int x = 0; x < kSize.width; ++x) {
      Color sum;
      for (int tap = 0; tap < 4; ++tap) {
        const int row = (4 * y + 1 + (tap & 2)) * buffer.size().height / (4 * kSize.height);
        const Color color = buffer.color_at((4 * x + 1 + 2 * (tap & 1)) * buffer.size().width / (4 * kSize.width), row);
        sum = {sum.r + color.r, sum.g + color.g, sum.b + color.b};
      }
      thumbnail[y * kSize.width + x] = uint16_t(kPixels565.pack({sum.r / 4, sum.g / 4, sum.b / 4}));
    }
  }
  return thumbnail;
}

class CallMatcher {
 public:
  CallMatcher(Api api, std::string_view text) : writer_(api, false), wanted_(lower_case(text)) {}

  bool matches(const Call& call) {
    line_ = writer_.format(call);
    for (char& letter : line_) letter = letter >= 'A' && letter <= 'Z' ? char(letter + ('a' - 'A')) : letter;
    return line_.find(wanted_) != std::string::npos;
  }

 private:
  CallText writer_;
  std::string wanted_;
  std::string line_;
};

}  // namespace

Picture FrameSummary::thumbnail_picture() const {
  constexpr Size kSize = Explorer::kThumbnailSize;
  return thumbnail.empty()
             ? Picture()
             : to_picture({kSize, kPixels565, std::as_bytes(std::span(thumbnail)), size_t{2} * kSize.width});
}

Explorer::Explorer(const Path& trace, const RasterOptions& options, size_t checkpoint_budget, Interrupt interrupt,
                   Progress progress)
    : interrupt_(std::move(interrupt)),
      pass_(trace, options, checkpoint_budget),
      cursor_(pass_, options, interrupt_, std::move(progress)),
      meter_(pass_.gpu()),
      linter_(explainer(reader().header().api).check_rules(pass_.gpu().state())) {
  pass_.gpu().diagnostics().keep_out_of_log();
  linter_->diagnostics().keep_out_of_log();
}

bool Explorer::go_on() {
  if (ended_) return false;
  const std::function<void(const Call&)> before = [&](const Call& call) { meter_.before(call, reader()); };
  for (uint64_t i = 0; i < kCallsBetweenInterrupts && !ended_; ++i) {
    const Call* call = pass_.step(before);
    if (call == nullptr) {
      ended_ = true;
      if (!meter_.is_empty()) end_frame(false);
      break;
    }
    meter_.after(*call, pass_.changed_state());
    linter_->check(*call, reader().number(), reader().frame());
    if (!call->ends_frame) continue;
    end_frame(true);
    ended_ = frames_ == kMaxFrames;
    break;
  }
  return true;
}

void Explorer::end_frame(bool shown) {
  new_frames_.push_back({meter_.take(), shown, thumbnail_of(pass_.gpu().finished().surface(SurfaceName::kFront))});
  ++frames_;
}

PassReport Explorer::take_report() {
  PassReport report{std::exchange(new_frames_, {}), linter_->findings.all(), pass_.gpu().diagnostics().warnings(),
                    reader().progress(), reader().calls_read()};
  if (!ended_) return report;
  report.ending = reader().ending();
  if (report.ending->kind != Ending::Kind::kComplete)
    report.ending_text = describe(*report.ending, reader().path().filename(), report.calls, reader().frames_read());
  if (frames_ == kMaxFrames)
    report.ending_text = fmt::format("only the limit of {} frames is shown; trim cuts out later ones", kMaxFrames);
  return report;
}

std::shared_ptr<const RecordedFrame> Explorer::frame(uint64_t number) {
  if (ended_) number = std::min(number, std::max<uint64_t>(frames_, 1) - 1);
  return record_frame(cursor_, number);
}

std::shared_ptr<const RecordedFrame> Explorer::frame_with_call(uint64_t call) { return frame(cursor_.frame_of(call)); }

std::optional<uint64_t> Explorer::find(std::string_view text, uint64_t first) {
  TraceReader calls(reader().path());
  calls.seek_before(calls.stored_index() ? calls.stored_index()->segments : pass_.checkpoints().segments(), first);
  CallMatcher matcher(calls.header().api, text);
  for (uint64_t count = 0; const Call* call = calls.next(); ++count) {
    if (count % kCallsBetweenInterrupts == 0) interrupt_();
    if (calls.number() >= first && matcher.matches(*call)) return calls.number();
  }
  return std::nullopt;
}

std::vector<size_t> search(const RecordedFrame& frame, std::string_view text, const Interrupt& interrupt) {
  CallMatcher matcher(frame.api(), text);
  std::vector<size_t> records;
  for (size_t record = 0; record < frame.calls.size(); ++record) {
    if (record % kCallsBetweenInterrupts == 0) interrupt();
    if (matcher.matches(frame.calls[record])) records.push_back(record);
  }
  return records;
}

}  // namespace glidetrace
