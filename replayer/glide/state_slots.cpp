#include "replayer/glide/state_slots.h"

#include <xxhash.h>

#include <algorithm>

#include "backend/glide/recreate.h"
#include "backend/glide/state/lifetime.h"

namespace glidetrace {
namespace {

class SlotList {
 public:
  SlotList(const Machine& machine, std::vector<StateSlot>& slots)
      : api_(machine.api), board_(machine.board), slots_(slots) {
    slots.clear();
  }

  void add(Function setter, uint8_t key_count, std::initializer_list<Word> arguments, Bytes content = {}) const {
    const Signature* signature = find_signature(api_, setter);
    if (!board_.offers(api_, setter)) return;
    StateSlot& slot = slots_.emplace_back(StateSlot{signature, key_count, setter == Function::grTexSource});
    std::ranges::transform(arguments, slot.arguments.begin(), &Word::bits);
    if (!content.empty()) slot.content = XXH3_64bits(content.data(), content.size());
  }

  template <class Arguments, class... Keys>
  void add_setter(const Arguments& own, Keys... keys) const {
    if (!board_.offers(api_, own.kFunction)) return;
    std::apply([&](const auto&... fields) { add(own.kFunction, sizeof...(keys), {keys..., fields...}); }, own.fields());
    slots_.back().is_changeable = true;
  }

 private:
  Api api_;
  const Board& board_;
  std::vector<StateSlot>& slots_;
};

void list_source(const SlotList& list, const Machine& machine, int index) {
  const TextureSource& source = machine.state.tmus[index].source;
  const auto [small, large, aspect, format] = source.shape.to_api(machine.api);
  list.add(Function::grTexSource, 1, {index, source.address, source.levels, small, large, aspect, format});
}

void list_layout(const SlotList& list, const VertexLayout& layout) {
  for (size_t i = 0; i < kVertexParameters.size(); ++i) {
    const VertexLayout::Entry& entry = layout.entries[i];
    list.add(Function::grVertexLayout, 1, {kVertexParameters[i].parameter, entry.offset, entry.enabled});
  }
}

// The setter whose arguments another one changes too, or else that one itself.
Function twin_of(Function setter) {
  using enum Function;
  switch (setter) {
    case grChromakeyValue: return grChromaRangeExt;
    case grChromaRangeExt: return grChromakeyValue;
    case grChromakeyMode: return grChromaRangeModeExt;
    case grAlphaBlendFunction: return grAlphaBlendFunctionExt;
    case grAlphaBlendFunctionExt: return grAlphaBlendFunction;
    case grRenderBuffer:
    case grTextureBufferExt: return grClipWindow;
    case grColorMask: return grDepthMask;
    default: return setter;
  }
}

void list_tmu_slots(const SlotList& list, const Machine& machine, int index) {
  const bool is_glide2 = machine.api == Api::kGlide2;
  const TmuState& tmu = machine.state.tmus[index];
  list_source(list, machine, index);
  for_each_setter(tmu, [&](const auto& own) { list.add_setter(own, index); });
  for (int range = 1; range <= 3; ++range) {
    list.add(Function::grTexMultibaseAddress, 2,
             {index, base_range(machine.api, kUsualTop, range), tmu.lower_bases[range - 1]});
  }
  list.add(is_glide2 ? Function::grTexNCCTable : Function::grTexNCCTableExt, 1, {index, tmu.second_ncc});

  const Tmu& unit = machine.tmus[index];
  const Function download = is_glide2 ? Function::grTexDownloadTable : Function::grTexDownloadTableExt;
  for (size_t which = 0; which < unit.ncc.size(); ++which)
    list.add(download, 2, {index, which}, unit.has_ncc[which] ? bytes_of(unit.ncc[which].packed) : Bytes());
  list.add(download, 2, {index, TableType::kPalette}, unit.has_palette ? bytes_of(unit.palette) : Bytes());
}

}  // namespace

void list_state_slots(const Machine& machine, std::vector<StateSlot>& slots) {
  const SlotList list(machine, slots);
  const GlideState& state = machine.state;
  const Call opening =
      opening_call(machine.api, machine.window, machine.board.offers(machine.api, Function::grSstWinOpenExt));
  std::copy_n(opening.arguments.begin(), opening.signature->argument_count,
              slots.emplace_back(StateSlot{opening.signature}).arguments.begin());
  list_layout(list, state.layout);
  list.add(Function::grHints, 1, {Hint::kStw, state.stw_hints});
  list.add(Function::grHints, 1, {Hint::kAllowMipmapDither, state.allow_mipmap_dither});
  list.add(Function::grEnable, 1, {Capability::kAntialiasing, state.antialiasing});
  list.add(Function::grEnable, 1, {Capability::kMipmapDither, state.allow_mipmap_dither});
  if (machine.board.has(Extension::kTexUma))
    list.add(Function::grEnable, 1, {Capability::kTextureUma, state.texture_uma});
  if (machine.board.has(Extension::kPixExt)) list.add(Function::grEnable, 1, {Capability::kStencil, state.stencil});
  for (int tmu = machine.board.tmu_count - 1; tmu >= 0; --tmu) list_tmu_slots(list, machine, tmu);
  if (machine.api == Api::kGlide3) list.add(Function::grTexNCCTable, 0, {state.tmus[0].second_ncc});
  for_each_setter(state, [&](const auto& own) {
    list.add_setter(own);
    if (own.kFunction == Function::grFogColorValue) list.add(Function::grFogTable, 0, {}, bytes_of(machine.fog_table));
  });
  std::array<uint32_t, size_t{3} * kMaxGammaEntries> gamma;
  auto* end = gamma.data();
  for (const GammaRamp& ramp : machine.gamma) end = std::ranges::copy(ramp.entries(), end).out;
  list.add(Function::grLoadGammaTable, 0, {}, std::as_bytes(std::span(gamma.data(), end)));
  list.add(Function::grGammaCorrectionValue, 0, {machine.gamma[0].last_exponent()});
}

bool list_state_slots_set_by(Function function, const Machine& machine, std::vector<StateSlot>& slots) {
  using enum Function;
  const SlotList list(machine, slots);
  const Function twin = twin_of(function);
  for_each_setter(machine.state, [&](const auto& own) {
    if (own.kFunction == function || own.kFunction == twin) list.add_setter(own);
  });
  for (int tmu = 0; tmu < machine.board.tmu_count; ++tmu) {
    if (function == grTexSource) list_source(list, machine, tmu);
    for_each_setter(machine.state.tmus[tmu], [&](const auto& own) {
      if (own.kFunction == function) list.add_setter(own, tmu);
    });
  }
  if (function == grVertexLayout) list_layout(list, machine.state.layout);
  return !slots.empty() || function == grTexDownloadMipMap || function == grTexDownloadMipMapLevel ||
         function == grTexDownloadMipMapLevelPartial;
}

std::vector<bool> slots_from_before_opening(const Machine& machine) {
  Machine probe(machine.api, machine.board);
  std::vector<StateSlot> defaults;
  std::vector<StateSlot> kept;
  list_state_slots(probe, defaults);
  probe.state = state_that_outlives_opening(machine.api, machine.state);
  list_state_slots(probe, kept);
  std::vector<bool> differs(kept.size());
  for (size_t i = 0; i < kept.size(); ++i) differs[i] = kept[i] != defaults[i];
  return differs;
}

}  // namespace glidetrace
