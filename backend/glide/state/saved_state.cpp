#include "backend/glide/state/saved_state.h"

#include <algorithm>
#include <concepts>
#include <tuple>

#include "format/glide/extents.h"

namespace glidetrace {
namespace {

constexpr uint32_t kStateMagic = 0x31535447;   // "GTS1"
constexpr uint32_t kLayoutMagic = 0x314C5447;  // "GTL1"

// Of Glide 3. The shorter is the start of the longer, whose rest only the extensions of later boards change.
constexpr size_t kShortStateSize = 512, kLongStateSize = 1024;

template <class Layout, class Visit>
void visit_layout(Layout& layout, Visit visit) {
  for (auto& entry : layout.entries) visit(entry.enabled, entry.offset);
  visit(layout.packed_color);
}

// Traces hold saved states, so what is in one never moves.
constexpr Function kLastOfFixedPart = Function::guMovieStop;

// The fixed part has room for the low two of the constant depth.
auto bytes_in(uint32_t& word) { return std::as_writable_bytes(std::span(&word, 1)); }
auto bytes_in(const uint32_t& word) { return bytes_of(word); }

template <class State, class Visit>
void visit_fixed_part(Api api, State& state, Visit visit) {
  const auto visit_setter = [&](auto& own) {
    if constexpr (std::decay_t<decltype(own)>::kFunction == Function::grLfbConstantDepth) {
      visit(bytes_in(own.depth)[0], bytes_in(own.depth)[1]);
    } else if (own.kFunction <= kLastOfFixedPart && find_signature(api, own.kFunction) != nullptr) {
      std::apply(visit, own.fields());
    }
  };
  for_each_setter(state, visit_setter);
  visit(state.stw_hints, state.antialiasing, state.allow_mipmap_dither, state.flat_iterated_color);
  for (auto& tmu : state.tmus) {
    for_each_setter(tmu, visit_setter);
    auto& shape = tmu.source.shape;
    visit(tmu.source.address, tmu.source.levels, shape.large, shape.small, shape.aspect_log2, shape.format);
    std::apply(visit, tmu.lower_bases);
    visit(tmu.second_ncc, tmu.mipmap_id);
  }
  if (api == Api::kGlide3) visit_layout(state.layout, visit);
}

// What later boards add follows, and then the setters with higher numbers, by number.
template <class State, class Visit>
void visit_later_part(Api api, State& state, Visit visit) {
  if (api == Api::kGlide3) {
    visit(bytes_in(state.grLfbConstantDepth.depth)[2], state.extends_combine, state.stencil, state.texture_uma);
    for (auto& tmu : state.tmus) visit(tmu.source.shape.top, tmu.extends_rgb, tmu.extends_alpha);
  }
  for (size_t number = size_t(kLastOfFixedPart) + 1; number < kFunctionSlots; ++number) {
    const auto visit_setter = [&](auto& own) {
      if (size_t(own.kFunction) == number && find_signature(api, own.kFunction) != nullptr)
        std::apply(visit, own.fields());
    };
    for_each_setter(state, visit_setter);
    for (auto& tmu : state.tmus) for_each_setter(tmu, visit_setter);
  }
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

// The later part is stored as its difference from the defaults, which the zeros of an older release then stand for.
void toggle_defaults(Api api, MutableBytes later_part) {
  const GlideState defaults;
  Buffer bytes;
  visit_later_part(api, defaults, writer(bytes));
  for (size_t i = 0; i < bytes.size(); ++i) later_part[i] ^= bytes[i];
}

bool take_magic(Bytes& bytes, uint32_t magic, size_t size) {
  if (bytes.size() != size || load<uint32_t>(bytes.data()) != magic) return false;
  bytes = bytes.subspan(sizeof magic);
  return true;
}

}  // namespace

size_t saved_state_size(Api api, const Board& board) {
  if (api == Api::kGlide2) return kGrStateSize;
  return board.has_one_pool() ? kLongStateSize : kShortStateSize;
}

Buffer save_state(Api api, const Board& board, const GlideState& state) {
  Buffer bytes;
  append_value(bytes, kStateMagic);
  visit_fixed_part(api, state, writer(bytes));
  const size_t fixed_size = bytes.size();
  visit_later_part(api, state, writer(bytes));
  toggle_defaults(api, std::span(bytes).subspan(fixed_size));
  bytes.resize(saved_state_size(api, board));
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
  const size_t size =
      api == Api::kGlide2 ? kGrStateSize : std::max(kShortStateSize, std::min(bytes.size(), kLongStateSize));
  if (!take_magic(bytes, kStateMagic, size)) return std::nullopt;
  GlideState state;
  visit_fixed_part(api, state, reader(bytes));
  Buffer later_part(bytes.begin(), bytes.end());
  later_part.resize(kLongStateSize);
  toggle_defaults(api, later_part);
  bytes = later_part;
  visit_later_part(api, state, reader(bytes));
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
