#include "replayer/regress/bisect.h"

#include <algorithm>

#include "replayer/compare/call_diff.h"
#include "replayer/compare/origins.h"
#include "replayer/compare/pairing.h"
#include "replayer/output/abridged_call.h"
#include "replayer/regress/whole_trace.h"

namespace glidetrace {
namespace {

using Verdict = Bisection::Verdict;

struct DifferingFrame {
  std::array<FrameWalk::Plan, 2> plans;
  Mismatch mismatch;
};

struct DrawInFull {
  BlamedDraw draw;
  OwnedCall call;
  std::unique_ptr<GpuState> state;
};

// A driver cannot go back, so each step plays from the start again.
class Bisector {
 public:
  Bisector(const BisectRequest& request, const Progress& progress)
      : request_(request), progress_(progress), judge_(request.criteria) {}

  Bisection run() {
    request_.screenshot ? compare_screenshot() : compare_frames();
    judge_.require_sight();
    if (!request_.has_one_trace()) compare_traces();
    if (result_.verdict != Verdict::kPixelsDiffer) return std::move(result_);
    result_.mismatch = differing_[0].mismatch;
    std::vector<std::vector<Culprit>> culprits = walk(differing_);
    // What a driver drew out of bounds is found up to so many draws late.
    const bool has_driver = request_.sources[0].driver || request_.sources[1].driver;
    if (has_driver && !request_.criteria.loose && !culprits[0].empty() &&
        culprits[0][0].draws_before >= 2 * FrameWalk::kDrawsBetweenLooks) {
      for (FrameWalk::Plan& plan : differing_[0].plans)
        plan.first_close_draw = culprits[0][0].draws_before - FrameWalk::kDrawsBetweenLooks;
      culprits[0] = walk(std::span(differing_).first(1))[0];
    }
    if (!culprits[0].empty()) look_at(culprits[0][0].calls);
    if (request_.all) list(culprits);
    return std::move(result_);
  }

 private:
  std::unique_ptr<Playback> start(size_t side, bool warns = false) const {
    auto playback = std::make_unique<Playback>(request_.sources[side], progress_);
    if (!warns) playback->keep_warnings_out_of_log();
    return playback;
  }

  // Notes how two frames differ. Returns whether they are alike.
  bool judge(uint64_t frame, std::array<std::optional<OwnedSurface>, 2> pictures,
             const std::array<FrameWalk::Plan, 2>& plans) {
    const auto& [a, b] = pictures;
    Verdict verdict = !a || !b                 ? Verdict::kFrameMissing
                      : a->size() != b->size() ? Verdict::kSizesDiffer
                                               : Verdict::kSame;
    if (Mismatch mismatch = verdict == Verdict::kSame ? judge_.mismatch(*a, *b) : Mismatch(); !mismatch.empty()) {
      verdict = Verdict::kPixelsDiffer;
      differing_.push_back({plans, std::move(mismatch)});
    }
    if (result_.verdict != Verdict::kSame) return false;
    result_.frames_alike += verdict == Verdict::kSame ? 1 : 0;
    std::tie(result_.verdict, result_.frame, result_.frames) = std::tuple(verdict, frame, std::move(pictures));
    return verdict == Verdict::kSame;
  }

  void compare_screenshot() {
    ShownFrame shown = find_shown_frame(request_.sources[0], *request_.screenshot, request_.frames, progress_);
    const std::unique_ptr<Playback> playback = start(0);
    const FrameWalk::Plan plan = play_and_plan(*playback, shown.frame, request_.buffer).value();
    judge(shown.frame, {OwnedSurface(playback->buffer(request_.buffer)), std::move(shown.picture)}, {plan, plan});
  }

  void compare_frames() {
    const std::array sides{start(0, true), start(1)};
    const CallSet frames = request_.frames.value_or(CallSet::everything());
    const size_t most = request_.all && request_.frames ? BisectRequest::kMostFramesListed : 1;
    for (uint64_t frame = frames.first_from(0); frame != kEndless && differing_.size() < most;
         frame = frames.first_from(frame + 1)) {
      std::array<FrameWalk::Plan, 2> plans;
      std::array<std::optional<OwnedSurface>, 2> pictures;
      for (const size_t side : {0, 1}) {
        if (const std::optional<FrameWalk::Plan> plan = play_and_plan(*sides[side], frame, request_.buffer)) {
          plans[side] = *plan;
          pictures[side].emplace(sides[side]->buffer(request_.buffer));
        } else {
          sides[side]->catch_up();
          require_whole_trace(sides[side]->reader());
        }
      }
      if (!pictures[0] && !pictures[1]) break;
      if (request_.has_one_trace() && frame == frames.first_from(0)) compare_boards(*sides[0], *sides[1]);
      if (!judge(frame, std::move(pictures), plans) && result_.verdict != Verdict::kPixelsDiffer) break;
      progress_(sides[0]->reader().progress(frames.bounds()), frame);
    }
    if (request_.frames && result_.frames_alike == 0 && result_.verdict == Verdict::kSame)
      throw Error("nothing was compared: {} has {}", to_utf8(request_.sources[0].trace),
                  counted(sides[0]->reader().frames_read(), "frame"));
  }

  void compare_boards(Playback& a, Playback& b) {
    ComparedValue boards{"board", a.board(), b.board()};
    if (boards.differs() && !boards.a.empty() && !boards.b.empty()) result_.origins.push_back(std::move(boards));
  }

  void compare_traces() {
    const uint64_t first = request_.frames ? request_.frames->bounds().first : 0;
    result_.origins =
        compare_origins(request_.sources[0].trace, request_.sources[1].trace,
                        CallSet::parse(fmt::format("{}-{}", std::min(first, result_.frame), result_.frame)));
  }

  int tolerance() const { return request_.criteria.tolerance_for(request_.buffer != SurfaceName::kFront); }
  bool wants_every_draw() const { return request_.all || request_.criteria.loose; }

  FrameWalk walk_of(Playback& playback, size_t side, const DifferingFrame& frame, const Mismatch& pixels) const {
    FrameWalk::Plan plan = frame.plans[side];
    plan.tells_blending = !request_.screenshot && wants_every_draw() && (side == 0 || !request_.has_one_trace());
    return {playback, plan, pixels, progress_};
  }

  std::vector<std::vector<Culprit>> walk(std::span<const DifferingFrame> frames) const {
    constexpr size_t kMostStepsWalked = 4096;
    const std::array sides{start(0), request_.screenshot ? nullptr : start(1)};
    std::vector<std::vector<Culprit>> culprits;
    for (const DifferingFrame& frame : frames) {
      FrameWalk a = walk_of(*sides[0], 0, frame, frame.mismatch);
      if (request_.screenshot) return {blame_last_writers(a, frame.mismatch)};
      FrameWalk b = walk_of(*sides[1], 1, frame, frame.mismatch);
      const std::vector<DrawStep> steps =
          request_.has_one_trace()
              ? std::vector<DrawStep>()
              : pair_draws({request_.sources[0].trace, request_.sources[1].trace}, frame.plans[0].frame);
      culprits.push_back(wants_every_draw() || steps.size() <= kMostStepsWalked
                             ? blame(a, b, steps, frame.mismatch, tolerance(), request_.criteria.loose)
                             : walk_stretch(frame, first_faulty_stretch(a, b, steps, frame.mismatch, tolerance())));
    }
    return culprits;
  }

  std::vector<Culprit> walk_stretch(const DifferingFrame& frame, const std::optional<DrawStretch>& stretch) const {
    if (!stretch) return {};
    const std::array sides{start(0), start(1)};
    FrameWalk a = walk_of(*sides[0], 0, frame, stretch->pixels), b = walk_of(*sides[1], 1, frame, stretch->pixels);
    pass_steps(a, b, stretch->before);
    return blame(a, b, stretch->steps, stretch->pixels, tolerance(), false);
  }

  DrawInFull look_at_draw(size_t side, uint64_t number) const {
    const std::unique_ptr<Playback> playback = start(side);
    const SurfaceName shown = differing_[0].plans[side].shown;
    playback->play_to_call(number);
    BlamedDraw draw{.call = number, .before = OwnedSurface(playback->buffer(shown))};
    // A driver shows a primitive only as a whole.
    if (playback->calls_unseen() > 0) {
      const std::unique_ptr<Playback> earlier = start(side);
      earlier->play_to_call(number - playback->calls_unseen());
      draw.before = OwnedSurface(earlier->buffer(shown));
    }
    std::unique_ptr<GpuState> state = playback->state().copy();
    draw.state = explainer(state->api).values(*state);
    draw.summary = summary_of_state(*state);
    std::optional<OwnedCall> call;
    playback->step([&](const Call& next) {
      const bool drops_fields = family(state->api).vertices_have_stale_fields && next.kind() == Kind::kDraw;
      call = drops_fields ? with_fields_in_use(next, playback->gpu()) : OwnedCall(next);
      draw.text = abridged_call_text(state->api, next);
    });
    if (!call) throw Error("{} changed while it was read", to_utf8(request_.sources[side].trace));
    draw.after = OwnedSurface(playback->buffer(shown));
    while (playback->calls_unseen() > 0 && playback->step() != nullptr)
      draw.after = OwnedSurface(playback->buffer(shown));
    return {std::move(draw), std::move(*call), std::move(state)};
  }

  void look_at(const DrawPair& calls) {
    std::vector<DrawInFull> seen;
    for (const size_t side : {0, 1}) {
      if (calls[side]) result_.draws[side] = seen.emplace_back(look_at_draw(side, *calls[side])).draw;
    }
    if (request_.has_one_trace() || seen.size() < 2) return;
    const DrawInFull &a = seen[0], &b = seen[1];
    result_.differing_state = only_differing(compare_states(a.draw.state, b.draw.state));
    if (a.state->api == b.state->api)
      result_.differing_fields = only_differing(compare_arguments(a.state->api, *a.call, *b.call, false));
    if (&explainer(a.state->api) == &explainer(b.state->api))
      result_.differing_memory = explainer(a.state->api).differing_memory(*a.state, *b.state);
  }

  void list(std::span<const std::vector<Culprit>> culprits) {
    std::vector<ListedDraw> draws;
    for (size_t i = 0; i < culprits.size(); ++i) {
      const uint64_t frame = result_.listed_frames.emplace_back(differing_[i].plans[0].frame);
      for (const Culprit& culprit : culprits[i]) draws.push_back({frame, culprit.calls, culprit.pixels});
    }
    result_.groups = group_draws(request_.sources, draws, progress_);
  }

  const BisectRequest& request_;
  const Progress& progress_;
  Judge judge_;
  std::vector<DifferingFrame> differing_;
  Bisection result_;
};

}  // namespace

Bisection bisect(const BisectRequest& request, const Progress& progress) { return Bisector(request, progress).run(); }

ShownFrame find_shown_frame(const PlaybackSource& source, const Path& screenshot, const std::optional<CallSet>& frames,
                            const Progress& progress) {
  PictureSource trace(source.trace, source.raster, SurfaceName::kFront, progress), file(screenshot);
  const std::vector<PicturePair> pairs = pair_pictures(trace, file, Pairing::kContent, frames, progress).pairs;
  if (pairs.empty())
    throw Error("nothing was compared: {} has no {}frame", to_utf8(source.trace), frames ? "such " : "");
  const size_t frame = pairs[0].a.value();
  const Size size = trace.image(frame).value().size;
  const Image shot = file.image(0).value();
  return {frame, to_surface(to_picture(is_multiple_of(shot.size, size) ? shrunk(shot, size) : shot), kPixels8888)};
}

}  // namespace glidetrace
