// The calls that change Glide's state.
#include <tuple>

#include "backend/glide/calls/context.h"
#include "backend/glide/calls/mipmap_manager.h"
#include "backend/glide/calls/shortcuts.h"
#include "backend/glide/lock_answer.h"
#include "backend/glide/state/saved_state.h"

namespace glidetrace {
namespace {

void set_capability(const Context& context, std::optional<Capability> capability, bool enabled) {
  if (capability == Capability::kAntialiasing) context.machine.state.antialiasing = enabled;
  if (capability == Capability::kMipmapDither) context.machine.state.allow_mipmap_dither = enabled;
  if (capability == Capability::kTextureUma) context.machine.state.texture_uma = enabled;
  if (capability == Capability::kStencil) context.machine.state.stencil = enabled;
  if (capability == Capability::kLogo && enabled)
    context.diagnostics.warn("GR_SHAMELESS_PLUG: the 3dfx logo is not drawn");
  if (capability == Capability::kVideoSmoothing && enabled) {
    context.diagnostics.warn("GR_VIDEO_SMOOTHING: the video filter is not modelled; pictures show the frame buffer");
  }
}

void disable_all_effects(GlideState& state) {
  state.grAlphaBlendFunction = {};
  state.grAlphaBlendFunctionExt = {};
  state.grAlphaTestFunction = {};
  state.grChromakeyMode = {};
  state.grChromaRangeModeExt = {};
  state.grDepthBufferMode = {};
  state.grDepthBiasLevel = {};
  state.grFogMode = {};
}

// Returns false if the call is none of the state's setters.
template <class State>
bool store_arguments(const Call& call, Arguments& in, State& state) {
  bool is_setter = false;
  for_each_setter(state, [&](auto& own) {
    if (own.kFunction != function_of(call)) return;
    std::apply([&](auto&... fields) { in.read(fields...); }, own.fields());
    is_setter = true;
  });
  return is_setter;
}

// Draws to a texture are clipped to it, and the screen gets its own window back.
void follow_render_buffer(Machine& machine, Function function) {
  GlideState& state = machine.state;
  const bool is_to_texture = state.grRenderBuffer.buffer == BufferName::kTexture;
  if (is_to_texture && (!machine.screen_clip || function == Function::grTextureBufferExt)) {
    if (!machine.screen_clip) machine.screen_clip = state.grClipWindow;
    const Size size = buffer_size(machine, BufferName::kTexture);
    state.grClipWindow = {0, 0, uint32_t(size.width), uint32_t(size.height)};
  } else if (!is_to_texture && machine.screen_clip) {
    state.grClipWindow = *std::exchange(machine.screen_clip, std::nullopt);
  }
}

// The two calls set the same factors, and the older one adds.
void follow_blend_function(Machine& machine, Function function) {
  auto& plain = machine.state.grAlphaBlendFunction;
  auto& extended = machine.state.grAlphaBlendFunctionExt;
  if (function == Function::grAlphaBlendFunctionExt) {
    plain = {extended.rgb_source, extended.rgb_destination, extended.alpha_source, extended.alpha_destination};
  } else if (machine.board.has(Extension::kPixExt)) {
    extended = {plain.rgb_source,   plain.rgb_destination,   BlendOperation::kAdd,
                plain.alpha_source, plain.alpha_destination, BlendOperation::kAdd};
  }
}

void follow_setter(const Context& context, Function function) {
  using enum Function;
  Machine& machine = context.machine;
  GlideState& state = machine.state;
  switch (function) {
    // The key and the first colour of the range are one register.
    case grChromakeyValue: state.grChromaRangeExt.color0 = state.grChromakeyValue.color; break;
    case grChromaRangeExt: state.grChromakeyValue.color = state.grChromaRangeExt.color0; break;
    case grChromakeyMode: state.grChromaRangeModeExt.mode &= state.grChromakeyMode.mode; break;
    case grStipplePattern: machine.stipple_turns = 0; break;
    case grLfbConstantDepth:
      state.grLfbConstantDepth.depth &= machine.board.has(Extension::kPixExt) ? kWideDepthMask : 0xFFFF;
      break;
    case grColorCombine:
    case grAlphaCombine: state.extends_combine = false; break;
    case grColorCombineExt:
    case grAlphaCombineExt: state.extends_combine = true; break;
    case grAlphaBlendFunction:
    case grAlphaBlendFunctionExt: follow_blend_function(machine, function); break;
    case grRenderBuffer:
    case grTextureBufferExt: follow_render_buffer(machine, function); [[fallthrough]];
    case grTextureAuxBufferExt:
    case grAuxBufferExt: machine.canvases_are_listed = false; break;
    case grLfbBypassMode:
    case grLfbWriteMode:
    case grLfbOrigin: follow_lfb_state(machine); break;
    default: break;
  }
}

// In Glide 2 the depth mask and the alpha mask are one bit of the chip, which grColorMask sets only while the depth
// buffer is off. So the order of these calls matters, and titles have come to rely on it.
void set_glide2_color_mask(Machine& machine, const Call& call) {
  GlideState& state = machine.state;
  state.grColorMask.rgb = call.named("rgb") != 0;
  if (state.grDepthBufferMode.mode == DepthMode::kDisable && machine.window.color_buffers != 3) {
    state.grColorMask.alpha = state.grDepthMask.enable = call.named("alpha") != 0;
  }
}

void set_base(const Machine& machine, TmuState& tmu, uint32_t range, TextureSource texture) {
  constexpr uint32_t kBases = 4;
  const TexturePacking packing = machine.board.packing;
  const int base = static_cast<int>(machine.api == Api::kGlide2 ? range : kBases - 1 - range % kBases);
  texture.shape.top = range >= kBases ? kLargeTop : kUsualTop;
  texture.shape.large = static_cast<uint8_t>(texture.shape.first_of_base(base));
  if (base > 0) {
    tmu.lower_bases[base - 1] = texture.base(packing);
  } else {
    tmu.source.address = texture.base(packing) + tmu.source.offset(tmu.source.shape.large, packing);
  }
}

void load_gamma_table(const Context& context, const Call& call) {
  Machine& machine = context.machine;
  const uint32_t entries = machine.board.gamma_entries;
  if (call.named("entries") > entries) {
    context.diagnostics.warn("grLoadGammaTable: this board takes only the first {} entries, as grGet says", entries);
  }
  for (size_t channel = 0; channel < machine.gamma.size(); ++channel) {
    for (size_t i = 0; i < std::min<size_t>(call.data[channel].size() / 4, entries); ++i) {
      machine.gamma[channel].set_entry(i, load<uint32_t>(&call.data[channel][4 * i]));
    }
  }
}

template <class T>
void restore(const Context& context, const Call& call, const std::optional<T>& saved, T& current) {
  if (saved) {
    current = *saved;
  } else {
    context.diagnostics.warn("{} was given bytes that Glide had not saved, so it is ignored", call.signature->name);
  }
}

void run_tmu_call(const Context& context, const Call& call) {
  Arguments in(context, call);
  const std::optional<int> index = in.tmu();
  if (!index) return;
  TmuState& tmu = context.machine.state.tmus[*index];
  if (function_of(call) == Function::grTexCombine) tmu.extends_rgb = tmu.extends_alpha = false;
  tmu.extends_rgb |= function_of(call) == Function::grTexColorCombineExt;
  tmu.extends_alpha |= function_of(call) == Function::grTexAlphaCombineExt;
  if (store_arguments(call, in, tmu)) return;
  switch (function_of(call)) {
    case Function::grTexSource: tmu.source = in.texture().value_or(tmu.source); break;
    case Function::grTexNCCTable:
    case Function::grTexNCCTableExt: in.read(tmu.second_ncc); break;
    case Function::grTexMultibaseAddress: {
      const auto range = in.take<uint32_t>();
      const auto texture = in.texture();
      if (range && texture) set_base(context.machine, tmu, *range, *texture);
      break;
    }
    default:
      if (const auto shortcut = in.take<size_t>()) tmu.grTexCombine = shortcuts::kTextureFunctions[*shortcut];
  }
}

void run_glide2_utility(const Context& context, const Call& call) {
  GlideState& state = context.machine.state;
  Multipass& multipass = context.machine.multipass;
  Arguments in(context, call);
  switch (function_of(call)) {
    case Function::guAlphaSource:
      if (const auto shortcut = in.take<size_t>()) state.grAlphaCombine = shortcuts::kAlphaSources[*shortcut];
      break;
    case Function::guColorCombineFunction:
      if (const auto shortcut = in.take<size_t>()) {
        state.grColorCombine = shortcuts::kColorFunctions[*shortcut];
        state.flat_iterated_color =
            *shortcut == shortcuts::kFlatIterated || *shortcut == shortcuts::kTextureTimesFlatIterated;
      }
      break;
    case Function::guTexSource: select_mipmap(context, call.named("id")); break;
    case Function::guMPInit: multipass = {}; break;
    case Function::guMPTexCombineFunction: in.read(multipass.combine); break;
    case Function::guMPTexSource:
      if (call.named("virtual_tmu") < multipass.mipmaps.size())
        multipass.mipmaps[call.named("virtual_tmu")] = call.named("id");
      break;
    default: break;
  }
}

void run_other_call(const Context& context, const Call& call) {
  Machine& machine = context.machine;
  GlideState& state = machine.state;
  Arguments in(context, call);
  switch (function_of(call)) {
    case Function::grVertexLayout:
      if (const auto parameter = in.take<VertexParameter>()) {
        state.layout.set(*parameter, static_cast<int32_t>(call.named("offset")), call.named("mode") != 0);
      }
      break;
    case Function::grHints: {
      const auto hint = in.take<Hint>();
      if (hint == Hint::kStw) in.read(state.stw_hints);
      if (hint == Hint::kAllowMipmapDither) in.read(state.allow_mipmap_dither);
      break;
    }
    case Function::grEnable: set_capability(context, in.take<Capability>(), true); break;
    case Function::grDisable: set_capability(context, in.take<Capability>(), false); break;
    case Function::grDisableAllEffects: disable_all_effects(state); break;
    case Function::grGlideSetState:
      restore(context, call, load_state(machine.api, call.data[0]), state);
      machine.canvases_are_listed = false;
      machine.stipple_turns = 0;
      break;
    case Function::grGlideSetVertexLayout: restore(context, call, load_layout(call.data[0]), state.layout); break;
    case Function::grFogTable:
      if (call.data[0].size() == kFogTableSize)
        std::memcpy(machine.fog_table.data(), call.data[0].data(), kFogTableSize);
      break;
    case Function::grTexNCCTable:
      if (const auto second = in.take<bool>()) {
        for (TmuState& tmu : state.tmus) tmu.second_ncc = *second;
      }
      break;
    case Function::grGammaCorrectionValue:
      for (GammaRamp& ramp : machine.gamma) ramp.set_exponent(std::bit_cast<float>(call.arguments[0]));
      break;
    case Function::guGammaCorrectionRGB:
      for (GammaRamp& ramp : machine.gamma) ramp.set_exponent(in.take<float>().value_or(1));
      break;
    case Function::grLoadGammaTable: load_gamma_table(context, call); break;
    default: run_glide2_utility(context, call);
  }
}

}  // namespace

void run_state_call(const Context& context, const Call& call) {
  context.renderer.invalidate();
  GlideState& state = context.machine.state;
  const Function function = function_of(call);
  const std::span<const Parameter> parameters = call.signature->parameters;
  Arguments in(context, call);
  if (function == Function::grColorMask && context.machine.api == Api::kGlide2) {
    set_glide2_color_mask(context.machine, call);
  } else if (store_arguments(call, in, state)) {
    follow_setter(context, function);
  } else if (!parameters.empty() && parameters[0].name == "tmu") {
    run_tmu_call(context, call);
  } else {
    run_other_call(context, call);
  }
}

}  // namespace glidetrace
