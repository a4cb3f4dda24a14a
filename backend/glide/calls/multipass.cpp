#include "backend/glide/calls/multipass.h"

#include "backend/glide/calls/mipmap_manager.h"
#include "backend/glide/calls/shortcuts.h"
#include "backend/glide/derive_pipeline.h"

namespace glidetrace {
namespace {

// Each pass of a blend takes its own share of its texture, and the two shares add up to one.
arguments::grTexCombine texture_combine(MultipassCombine mode, size_t pass) {
  if (mode == MultipassCombine::kAdd || mode == MultipassCombine::kMultiply)
    return shortcuts::kTextureFunctions[shortcuts::kDecal];
  const bool detail = mode == MultipassCombine::kDetail0 || mode == MultipassCombine::kDetail1;
  const bool first_leads = mode == MultipassCombine::kDetail0 || mode == MultipassCombine::kTrilinear0;
  const CombineFactor plain = detail ? CombineFactor::kDetail : CombineFactor::kLodFraction;
  const CombineFactor reversed = detail ? CombineFactor::kOneMinusDetail : CombineFactor::kOneMinusLodFraction;
  return shortcuts::for_rgb_and_alpha(CombineFunction::kBlendLocal, first_leads == (pass == 0) ? reversed : plain);
}

// Leaves only the term that holds the texture, so that the others count once over all passes.
void drop_local_terms(GlideState& state) {
  CombineFunction& function = state.grColorCombine.function;
  const bool uses_other =
      function >= CombineFunction::kScaleOther && function <= CombineFunction::kScaleOtherMinusLocalAddLocalAlpha;
  function = uses_other ? CombineFunction::kScaleOther : CombineFunction::kZero;
}

void repaint_same_pixels(GlideState& state, BlendFactor source, BlendFactor destination) {
  state.grAlphaBlendFunction = {source, destination, BlendFactor::kOne, destination};
  if (state.grDepthBufferMode.mode == DepthMode::kDisable) return;
  state.grDepthBufferFunction.function = Compare::kEqual;
  state.grDepthMask.enable = false;
}

class Passes {
 public:
  Passes(const Context& context, const Call& call) : context_(context), call_(call) {}

  // Draws with one of the two textures, under the title's state as `adjust` changes it.
  template <class Adjust>
  void draw(size_t texture, Adjust adjust) const {
    Machine& machine = context_.machine;
    select_mipmap(context_, machine.multipass.mipmaps[texture]);
    const GlideState saved = machine.state;
    machine.state.tmus[0].grTexCombine = texture_combine(machine.multipass.combine, texture);
    adjust(machine.state);
    context_.renderer.invalidate();
    Call triangle = make_call(machine.api, Function::grDrawTriangle);
    triangle.vertices = call_.vertices;
    run_draw_call(context_, triangle);
    machine.state = saved;
    context_.renderer.invalidate();
  }

 private:
  const Context& context_;
  const Call& call_;
};

}  // namespace

void draw_multipass_triangle(const Context& context, const Call& call) {
  const MultipassCombine mode = context.machine.multipass.combine;
  if (mode == MultipassCombine::kSubtract) {
    context.diagnostics.report({"guMPDrawTriangle: Glide has no GR_MPTEXTURECOMBINE_SUBTRACT", false});
    return;
  }
  const Passes passes(context, call);
  const auto without_fog_color = [](GlideState& state) {
    drop_local_terms(state);
    state.grFogMode.mode |= kFogAdd2;
  };
  if (mode != MultipassCombine::kMultiply) {
    passes.draw(0, [](GlideState&) {});
    passes.draw(1, [&](GlideState& state) {
      without_fog_color(state);
      repaint_same_pixels(state, BlendFactor::kOne, BlendFactor::kOne);
    });
    return;
  }
  passes.draw(0, without_fog_color);
  passes.draw(1, [](GlideState& state) {
    state.grColorCombine = {.local = CombineLocal::kConstant, .other = CombineOther::kTexture};
    state.grFogMode.mode = 0;
    repaint_same_pixels(state, BlendFactor::kOtherColor, BlendFactor::kZero);
  });
  if ((context.machine.state.grFogMode.mode & kFogSourceMask) == 0) return;
  passes.draw(1, [](GlideState& state) {
    state.grFogMode.mode |= kFogMult2;
    repaint_same_pixels(state, BlendFactor::kOne, BlendFactor::kOne);
  });
}

FieldSet multipass_fields(const Machine& machine) {
  GlideState state = machine.state;
  state.tmus[0].grTexCombine = shortcuts::kTextureFunctions[shortcuts::kDecal];
  const FieldSet own = VertexFetch(machine, state, derive_pipeline(machine, state)).fields_read();
  state.grColorCombine = {.other = CombineOther::kTexture};
  return own | VertexFetch(machine, state, derive_pipeline(machine, state)).fields_read();
}

}  // namespace glidetrace
