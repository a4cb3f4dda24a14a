#include "backend/glide/state/saved_state.h"

#include <concepts>

#include "backend/glide/state/setters.h"
#include "format/glide/extents.h"

namespace glidetrace {
namespace {

constexpr uint32_t kStateMagic = 0x31535447;   // "GTS1"
constexpr uint32_t kLayoutMagic = 0x314C5447;  // "GTL1"

template <class Layout, class Visit>
void visit_layout(Layout& layout, Visit visit) {
  for (auto& entry : layout.entries) visit(entry.enabled, entry.offset);
  visit(layout.packed_color);
}

template <class State, class Visit>
void visit_state(Api api, State& state, Visit visit) {
  for (const Function setter : kSetters) {
    if (find_signature(api, setter) != nullptr) visit_setter(setter, state, visit);
  }
  visit(state.stw_hints, state.antialiasing, state.allow_mipmap_dither, state.flat_iterated_color);
  for (auto& tmu : state.tmus) {
    for (const Function setter : kTmuSetters) {
      if (find_signature(api, setter) != nullptr) visit_tmu_setter(setter, tmu, visit);
    }
    auto& shape = tmu.source.shape;
    visit(tmu.source.address, tmu.source.levels, shape.large, shape.small, shape.aspect_log2, shape.format);
    std::apply(visit, tmu.lower_bases);
    visit(tmu.second_ncc, tmu.mipmap_id);
  }
  if (api == Api::kGlide3) visit_layout(state.layout, visit);
}

auto writer(Buffer& bytes) {
  return [&bytes](const auto&... fields) { (append_value(bytes, fields), ...); };
}

auto reader(Bytes& bytes) {
  return [&bytes](auto&... fields) {
    const auto read = [&]<class T>(T& field) {
      if constexpr (std::same_as<T, bool>) {
        field = bytes[0] != std::byte{0};
      } else {
        field = load<T>(bytes.data());
      }
      bytes = bytes.subspan(sizeof field);
    };
    (read(fields), ...);
  };
}

bool take_magic(Bytes& bytes, uint32_t magic, size_t size) {
  if (bytes.size() != size || load<uint32_t>(bytes.data()) != magic) return false;
  bytes = bytes.subspan(sizeof magic);
  return true;
}

}  // namespace

Buffer save_state(Api api, const GlideState& state) {
  Buffer bytes;
  append_value(bytes, kStateMagic);
  visit_state(api, state, writer(bytes));
  bytes.resize(saved_state_size(api));
  return bytes;
}

Buffer save_layout(const VertexLayout& layout) {
  Buffer bytes;
  append_value(bytes, kLayoutMagic);
  visit_layout(layout, writer(bytes));
  bytes.resize(kSavedLayoutSize);
  return bytes;
}

std::optional<GlideState> load_state(Api api, Bytes bytes) {
  if (!take_magic(bytes, kStateMagic, saved_state_size(api))) return std::nullopt;
  GlideState state;
  visit_state(api, state, reader(bytes));
  for (const TmuState& tmu : state.tmus) {
    if (!tmu.source.shape.valid() || !level_mask(static_cast<uint32_t>(tmu.source.levels))) return std::nullopt;
  }
  return state;
}

std::optional<VertexLayout> load_layout(Bytes bytes) {
  if (!take_magic(bytes, kLayoutMagic, kSavedLayoutSize)) return std::nullopt;
  VertexLayout layout;
  visit_layout(layout, reader(bytes));
  return layout;
}

}  // namespace glidetrace
