#include "replayer/redline/lint.h"

#include "backend/verite/reach.h"
#include "backend/verite/verite_gpu.h"
#include "format/redline/vertex_types.h"

namespace glidetrace::redline {
namespace {

constexpr LintRule kUnknownOpcode{"unknown-opcode",
                                  "Check the length of the command before it. A title's own microcode cannot be run."};
constexpr LintRule kCutCommand{"cut-command", "Add as many words as the command and its vertex type take."};
constexpr LintRule kNotModelled{"not-modelled", "Expect the picture to lack what it does on a real board."};
constexpr LintRule kFailedCall{"failed-call", "Check its arguments, and register error handlers."};
constexpr LintRule kBadValue{"bad-value", "Pass one of the constants for this state."};
constexpr LintRule kNoDestination{"no-destination", "Call VL_InstallDstBuffer, also after VL_ContextInit."};
constexpr LintRule kOutsideMemory{"outside-memory",
                                  "Take addresses from V_GetBufferAddress, and keep within the buffer."};
constexpr LintRule kNoDepths{"no-z-buffer", "Create the surface with V_SURFACE_Z_BUFFER, and call VL_InstallZBuffer."};
constexpr LintRule kNeverLoaded{"texture-never-loaded",
                                "Load the surface before drawing with it, and after restoring it."};
constexpr LintRule kOddWrap{"wrapped-odd-texture", "Clamp a texture whose side is no power of two."};
constexpr LintRule kFilterOffset{"filter-offset",
                                 "Set both offsets to -0.5 for the bilinear filter, and to 0 without it."};
constexpr LintRule kFarTexel{"texel-out-of-range", "Keep U and V times the texture's size within 2048."};
constexpr LintRule kBadQ{"q-out-of-range", "Scale the Qs of a primitive so that the largest is from 0.5 to below 1."};
constexpr LintRule kNoSpecular{"missing-extension", "Look for \" Specular \" in VL_GetExtensions first."};
constexpr LintRule kNoWait{"draw-before-switch",
                           "Call VL_WaitForDisplaySwitch after the swap, or the draw shows early."};

class RedlineChecker final : public RuleChecker {
 public:
  explicit RedlineChecker(const Machine& start) : gpu_(start.board, kNoDrawing) { gpu_.restore(start); }

  Diagnostics& diagnostics() override { return gpu_.diagnostics(); }

 private:
  void check_call(const Call& call, uint64_t /*number*/) override {
    const Function function = function_of(call);
    if (const std::string reason = why_left_undone(call); !reason.empty()) {
      findings.add(function == Function::unknownCommand ? kUnknownOpcode
                   : function == Function::cutCommand   ? kCutCommand
                                                        : kNotModelled,
                   "{}", reason);
    } else if (function == Function::failedCall) {
      check_failure(call);
    } else if (is_setter(function)) {
      check_value(call);
    } else if (draws(call) || call.kind() == Kind::kTexture) {
      check_write(call);
    }
    if (call.kind() == Kind::kDraw) check_draw(call);
    const bool switches = function == Function::VL_SetDisplayBase && call.arguments[0] != machine().display.base;
    if (switches || function == Function::VL_WaitForDisplaySwitch) is_switching_ = switches && !call.synthetic;
    gpu_.execute(call);
  }

  // Titles find their boards, and how much memory those have, by asking until they are refused.
  void check_failure(const Call& call) {
    const auto error = Status{call.named("error")};
    if (error == Status::kNoVideoMemory || error == Status::kNoSuchBoard) return;
    findings.add(kFailedCall, "{} failed with {}", spelling(Type::kRoutine, call.named("routine")),
                 spelling(Type::kStatus, uint32_t(error)));
  }

  void check_value(const Call& setter) {
    const ValueType& type = *setter.signature->parameters[0].type;
    const uint32_t value = setter.arguments[0];
    if (spellings(type).size() > 2 && spelling(Type{type.number}, value).empty())
      findings.add(kBadValue, "{} is none of its constants", value);
    if (function_of(setter) == Function::VL_SetSpecularEnable && value != 0 && !machine().board.has_specular())
      findings.add(kNoSpecular, "a V1000 has no specular colour");
  }

  void check_write(const Call& call) {
    const Block block = block_changed_by(machine(), call);
    const Signature& signature = *call.signature;
    const bool has_address = signature.argument("address") || signature.argument("dst_address");
    if (!has_address && machine().destination().block().empty())
      findings.add(kNoDestination, "the destination's base, stride, format or scissor leaves nothing to draw to");
    const uint64_t asked = signature.argument("byte_width") ? uint64_t{call.named("byte_width")} * call.named("height")
                           : signature.argument("bytes")    ? call.named("bytes")
                                                            : 0;
    if (uint64_t{block.row_bytes} * block.rows < asked)
      findings.add(kOutsideMemory, "it writes beyond its rows, or beyond the board's memory");
    if (!block.empty() && block.base < kMicrocodeBytes)
      findings.add(kOutsideMemory, "it writes at {:#x}, where the microcode is", block.base);
    const std::optional<Plane> page = block.empty() ? std::nullopt : machine().page_around(block.base);
    if (is_switching_ && page && page->base == machine().display.former_base && !call.synthetic)
      findings.add(kNoWait, "it draws to a buffer that may still be on the screen");
  }

  void check_draw(const Call& call) {
    using enum Function;
    const Registers& registers = machine().registers;
    if ((registers.is_on(VL_SetZBufMode) || registers.is_on(VL_SetZBufWrMode)) && !registers.is_on(VL_SetZStride))
      findings.add(kNoDepths, "Z is tested or written, and no Z buffer is installed");
    if (call.vertices.fields.has(kSpecularColor) && !machine().board.has_specular())
      findings.add(kNoSpecular, "a V1000 has no vertex types with a specular colour");
    if (source_function_of(registers) == SourceFunction::kNoTexture || !call.vertices.fields.has(kU)) return;
    const Source source = source_of(machine());
    if (machine().textures.around(source.base) == nullptr && !machine().is_for_display(source.base))
      findings.add(kNeverLoaded, "nothing was written to the texture at {:#x}", source.base);
    check_axis(call, source, 0);
    check_axis(call, source, 1);
    for (size_t i = 0; call.vertices.fields.has(Field::kQ) && i < call.vertices.count; ++i) {
      if (const uint32_t q = call.vertices.bits(i, Field::kQ); q == 0 || q > 1U << 24)
        findings.add(kBadQ, "a Q is {}", double(q) / (1 << 24));
    }
  }

  void check_axis(const Call& call, const Source& source, size_t axis) {
    constexpr float kMostTexels = 2048;
    const Axis& own = source.axes[axis];
    const Size size = size_of(source, machine());
    const int side = axis == 0 ? size.width : size.height;
    if (own.offset == (source.is_bilinear ? 0 : -0.5F))
      findings.add(kFilterOffset, "the {} offset is {} with the {} filter", "ST"[axis], own.offset,
                   source.is_bilinear ? "bilinear" : "point");
    const float multiplier =
        machine().registers.real(axis == 0 ? Function::VL_SetUMultiplier : Function::VL_SetVMultiplier);
    for (size_t i = 0; call.vertices.fields.has(kV) && i < call.vertices.count; ++i) {
      const float texel = float(int32_t(call.vertices.bits(i, axis == 0 ? kU : kV))) / 65536 * multiplier;
      if (std::abs(texel) > kMostTexels) findings.add(kFarTexel, "{} comes to texel {}", "UV"[axis], texel);
      if (!own.clamps && !std::has_single_bit(unsigned(side)) && (texel < 0 || texel > float(side)))
        findings.add(kOddWrap, "{} wraps on a side of {} texels", "UV"[axis], side);
    }
  }

  const Machine& machine() const { return gpu_.state(); }

  VeriteGpu gpu_;
  bool is_switching_ = false;
};

}  // namespace

std::unique_ptr<RuleChecker> check_redline_rules(const Machine& start) {
  return std::make_unique<RedlineChecker>(start);
}

}  // namespace glidetrace::redline
