#include "replayer/iris/lint.h"

#include <set>

#include "backend/iris/iris_gpu.h"
#include "replayer/iris/lint_draws.h"

namespace glidetrace::iris {
namespace {

constexpr LintRule kNoWindow{"no-window", "Call winopen before anything but the constraints on a window and getgdesc."};
constexpr LintRule kUnbalanced{
    "unbalanced-primitive", "Give each bgn the end of its own kind, and each pmv a pclos, with all vertices between."};
constexpr LintRule kOverflow{"stack-overflow", "Pop what is pushed, also when a function returns early."};
constexpr LintRule kUnderflow{"stack-underflow", "Pop only what was pushed in the same window and matrix mode."};
constexpr LintRule kNoConfiguration{"missing-gconfig", "Call gconfig after RGBmode, doublebuffer and the like."};
constexpr LintRule kNoPlanes{"missing-planes",
                             "Ask for them with overlay, underlay, stensize or acsize, and then call gconfig."};
constexpr LintRule kColorMode{"wrong-color-mode",
                              "Use indices in colour map mode, and colours after RGBmode and gconfig."};
constexpr LintRule kMatrixMode{"wrong-matrix-mode",
                               "Call mmode(MVIEWING) first: lighting and clipping planes need eye coordinates."};
constexpr LintRule kUndefined{"undefined-index", "Define it before it is used."};
constexpr LintRule kBadValue{"bad-value", "Pass a value that the function's description allows."};
constexpr LintRule kBadSurface{"bad-nurbs", "Check the knots, the orders and the trimming loops, which have to close."};
constexpr LintRule kBeyondLimit{"beyond-limit", "Stay within the limit, or split the work."};
constexpr LintRule kLeftOpen{"left-open", "Call closeobj, endpick, endselect or endfeedback before the frame ends."};
constexpr LintRule kStackLeak{"stack-leak", "Pop in each frame all that it pushes: the stack will overflow."};
constexpr LintRule kStaleDepths{"missing-zclear", "Call zclear or czclear before the z-buffered draws of each frame."};
constexpr LintRule kNoObject{"undefined-object", "Make the object with makeobj before it is called."};

const LintRule& rule_for(Misuse kind) {
  switch (kind) {
    case Misuse::kNoWindow: return kNoWindow;
    case Misuse::kUnbalancedPrimitive: return kUnbalanced;
    case Misuse::kStackOverflow: return kOverflow;
    case Misuse::kStackUnderflow: return kUnderflow;
    case Misuse::kMissingConfiguration: return kNoConfiguration;
    case Misuse::kMissingPlanes: return kNoPlanes;
    case Misuse::kWrongColorMode: return kColorMode;
    case Misuse::kWrongMatrixMode: return kMatrixMode;
    case Misuse::kUndefined: return kUndefined;
    case Misuse::kBadSurface: return kBadSurface;
    case Misuse::kBeyondLimit: return kBeyondLimit;
    case Misuse::kBadValue: break;
  }
  return kBadValue;
}

// What a window has been through.
struct WindowPast {
  enum class Depths : uint8_t { kUnknown, kNeverWritten, kCleared, kOfThisFrame, kOfEarlierFrame };
  struct Stack {
    size_t depth = SIZE_MAX;  // at the end of the last frame
    int rises = 0;            // in a row
  };

  Depths depths = Depths::kUnknown;
  bool is_color_cleared = false;  // since the last swap
  std::array<Stack, 3> stacks;
};

// Follows calls on a machine of its own, which draws nothing.
class IrisRules final : public RuleChecker {
 public:
  explicit IrisRules(const Machine& start) : gpu_(start.board, kNoDrawing), knows_all_(start.windows.empty()) {
    gpu_.restore(start);
  }

  Diagnostics& diagnostics() override { return gpu_.diagnostics(); }

 private:
  void check_call(const Call& call, uint64_t number) override {
    knows_all_ &= !call.synthetic;
    if (!call.is_stored) check_executed(call, number);
    if (call.ends_frame || function_of(call) == Function::gexit) check_frame_end();
  }

  void check_executed(const Call& call, uint64_t number) {
    const Machine& machine = gpu_.state();
    const std::optional<Function> primitive = machine.primitive.began_with;
    follow_objects(call, number);
    if (const Window* window = machine.window()) {
      check_against_state(machine, call, findings);
      if (!machine.collector.began_with) follow_depths(*window, call);
    }
    if (call.kind() == Kind::kSwap || call.role() == Role::kStops) {
      if (primitive) findings.add(kUnbalanced, "a {} is not ended yet", signature_of(*primitive).name);
      if (machine.collector.began_with)
        findings.add(kLeftOpen, "a {} is not ended yet, so nothing is drawn",
                     signature_of(*machine.collector.began_with).name);
    }
    gpu_.execute(call);
    for (const auto& [kind, message] : gpu_.misuses_of_last_call()) findings.add(rule_for(kind), "{}", message);
    if (primitive && std::ranges::count(findings.broken_by_call(), &kUnbalanced) == 0)
      check_within_primitive(*primitive, call, findings);
  }

  void follow_objects(const Call& call, uint64_t number) {
    const int32_t object = whole(call, 0);
    switch (function_of(call)) {
      case Function::makeobj:
        objects_.insert(object);
        open_object_ = {object, number};
        return;
      case Function::editobj:
        if (objects_.contains(object)) open_object_ = {object, number};
        [[fallthrough]];
      case Function::callobj:
        if (knows_all_ && !objects_.contains(object)) findings.add(kNoObject, "there is no object {}", object);
        return;
      case Function::closeobj: return open_object_.reset();
      case Function::delobj: objects_.erase(object); return;
      default: return;
    }
  }

  WindowPast& past_of(const Window& window) {
    using enum WindowPast::Depths;
    return pasts_.try_emplace(window.id, WindowPast{knows_all_ ? kNeverWritten : kUnknown}).first->second;
  }

  void follow_depths(const Window& window, const Call& call) {
    using enum WindowPast::Depths;
    const bool is_shape = shape_drawn_by(call) != Shape::kNone;
    if (!is_shape && call.kind() != Kind::kClear && call.kind() != Kind::kSwap && call.role() != Role::kWritesPixels &&
        function_of(call) != Function::zfunction)
      return;
    WindowPast& past = past_of(window);
    const WindowSettings& settings = window.modes.settings;
    const Function function = function_of(call);
    const bool is_tested = is_shape && settings.zbuffer.enable != 0 && window.modes.layer() == Layer::kNormal &&
                           settings.zsource.source == ZSource::kZSRC_DEPTH;
    if (call.kind() == Kind::kSwap) {
      if (past.depths == kOfThisFrame) past.depths = kOfEarlierFrame;
      past.is_color_cleared = false;
    } else if (function == Function::zfunction) {
      // A program may turn the test round for each frame, and so do without a clear.
      if (past.depths == kOfEarlierFrame && ZFunction(whole(call, 0)) != settings.zfunction.function)
        past.depths = kUnknown;
    } else if (function == Function::zclear || function == Function::czclear || settings.zdraw.enable != 0 ||
               (call.role() == Role::kWritesPixels && window.modes.pixel_modes[PixelMode::kPM_ZDATA] != 0) ||
               (is_tested && settings.zfunction.function == ZFunction::kZF_ALWAYS)) {
      past.depths = kCleared;
    } else if (function == Function::clear) {
      past.is_color_cleared |= window.modes.layer() == Layer::kNormal;
    } else if (is_tested) {
      check_depths(past, settings.zwritemask.mask != 0);
    }
  }

  void check_depths(WindowPast& past, bool writes_them) {
    using enum WindowPast::Depths;
    if (past.depths == kNeverWritten && knows_all_)
      findings.add(kStaleDepths, "zbuffer is TRUE, and the z-buffer has never been cleared");
    if (past.depths == kOfEarlierFrame && past.is_color_cleared && writes_them)
      findings.add(kStaleDepths, "the colours were cleared, but the z-buffer still holds an earlier frame");
    if (writes_them) past.depths = kOfThisFrame;
  }

  void check_frame_end() {
    constexpr int kRisesOfLeak = 3;
    if (open_object_) {
      findings.add(kLeftOpen, "object {}, which call {} opened, is not closed yet, so calls go into it",
                   open_object_->first, open_object_->second);
    }
    const Window* window = gpu_.state().window();
    if (window == nullptr) return;
    const Modes& modes = window->modes;
    const std::array depths{std::pair{"matrix", modes.transforms.view.below.items().size()},
                            std::pair{"attribute", modes.attributes.items().size()},
                            std::pair{"viewport", modes.viewports.items().size()}};
    for (size_t i = 0; i < depths.size(); ++i) {
      WindowPast::Stack& stack = past_of(*window).stacks[i];
      stack.rises = std::exchange(stack.depth, depths[i].second) < depths[i].second ? stack.rises + 1 : 0;
      if (stack.rises >= kRisesOfLeak) {
        findings.add(kStackLeak, "the {} stack has grown in each of {} frames, and {} are pushed now", depths[i].first,
                     stack.rises, stack.depth);
      }
    }
  }

  IrisGpu gpu_;
  bool knows_all_;  // it has seen every call since the program started
  std::set<int32_t> objects_;
  std::optional<std::pair<int32_t, uint64_t>> open_object_;  // with the call that opened it
  std::map<int32_t, WindowPast> pasts_;                      // by id
};

}  // namespace

std::unique_ptr<RuleChecker> check_iris_rules(const Machine& start) { return std::make_unique<IrisRules>(start); }

}  // namespace glidetrace::iris
