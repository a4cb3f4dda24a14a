#include "backend/glide/recreate.h"

#include <algorithm>
#include <tuple>

#include "backend/glide/calls/shortcuts.h"
#include "backend/glide/memory_map.h"
#include "backend/glide/recreate_texels.h"
#include "backend/glide/screen_modes.h"
#include "backend/glide/state/leftovers.h"

namespace glidetrace {
namespace {

class Script {
 public:
  Script(Api api, const Board& board, const CallSink& sink) : api_(api), board_(board), sink_(sink) {}

  Api api() const { return api_; }
  bool has(Function function) const { return board_.offers(api_, function); }
  bool has(Extension extension) const { return board_.has(extension); }

  void operator()(Call call) const {
    call.synthetic = true;
    sink_(call);
  }
  void operator()(Function function, std::initializer_list<Word> arguments = {}, Bytes data = {}) const {
    (*this)(make_call(api_, function, arguments, data));
  }
  void answered(uint32_t result, Function function, std::initializer_list<Word> arguments) const {
    Call call = make_call(api_, function, arguments);
    call.answer = Answer{result};
    (*this)(call);
  }

 private:
  Api api_;
  Board board_;
  const CallSink& sink_;
};

template <class Arguments, class... Keys>
Call call_for(Api api, const Arguments& own, Keys... keys) {
  return std::apply(
      [&](const auto&... fields) {
        return make_call(api, own.kFunction, {keys..., fields...});
      },
      own.fields());
}

// Drivers may lack extensions and stippling, so those are called only where they make a difference.
template <class State, class... Keys>
void emit_setters(const Script& emit, const State& current, const State& wanted, Keys... keys) {
  const State defaults;
  State::for_each([&](auto member) {
    const Function setter = (wanted.*member).kFunction;
    if (!emit.has(setter)) return;
    const auto make = [&](const State& from) { return call_for(emit.api(), from.*member, keys...); };
    const Call call = make(wanted);
    const bool optional = is_extension(where_is(emit.api(), setter)) || call.signature->name.starts_with("grStipple");
    if (!optional || !same_request(call, make(current)) || !same_request(call, make(defaults))) emit(call);
  });
}

void emit_tmu_state(const Script& emit, TexturePacking packing, int index, const TmuState& current,
                    const TmuState& tmu) {
  const auto [small, large, aspect, format] = tmu.source.shape.to_api(emit.api());
  const TextureSource& source = tmu.source;
  emit(Function::grTexSource, {index, source.address, source.levels, small, large, aspect, format});
  for (int range = 1; range <= 3; ++range) {
    if (tmu.lower_bases == TmuState().lower_bases && current.lower_bases == tmu.lower_bases) break;
    const uint32_t address = tmu.lower_bases[range - 1] +
                             source.shape.memory_offset(source.shape.first_of_base(range), source.levels, packing);
    emit(Function::grTexMultibaseAddress, {index, base_range(emit.api(), source.shape.top, range), address,
                                           source.levels, small, large, aspect, format});
  }
  emit_setters(emit, current, tmu, index);
  if (emit.api() == Api::kGlide2) emit(Function::grTexNCCTable, {index, tmu.second_ncc});
  if (!emit.has(Function::grTexColorCombineExt)) return;
  // Of the two ways to set a unit, the last counts.
  emit(call_for(emit.api(), tmu.grTexCombine, index));
  if (tmu.extends_rgb) emit(call_for(emit.api(), tmu.grTexColorCombineExt, index));
  if (tmu.extends_alpha) emit(call_for(emit.api(), tmu.grTexAlphaCombineExt, index));
}

void emit_layout(const Script& emit, const VertexLayout& layout) {
  const auto set = [&](VertexParameter parameter, bool force_on) {
    for (size_t i = 0; i < kVertexParameters.size(); ++i) {
      const VertexLayout::Entry& entry = layout.entries[i];
      if (kVertexParameters[i].parameter == parameter)
        emit(Function::grVertexLayout, {parameter, entry.offset, force_on || entry.enabled});
    }
  };
  for (const ParameterFields& each : kVertexParameters) set(each.parameter, false);
  // The kind of colour that was enabled last counts.
  const VertexParameter color = layout.packed_color ? VertexParameter::kPackedArgb : VertexParameter::kRgb;
  set(color, true);
  set(color, false);
}

void emit_state(const Script& emit, const Machine& machine, const GlideState& current, const GlideState& state) {
  if (emit.api() == Api::kGlide2) {
    emit(Function::grHints, {Hint::kStw, state.stw_hints});
    emit(Function::grHints, {Hint::kAllowMipmapDither, state.allow_mipmap_dither});
    emit(Function::guColorCombineFunction, {state.flat_iterated_color ? shortcuts::kFlatIterated : 0});
    emit(Function::grDepthBufferMode, {DepthMode::kDisable});  // Only then does grColorMask reach alpha.
  } else {
    emit_layout(emit, state.layout);
    emit(state.antialiasing ? Function::grEnable : Function::grDisable, {Capability::kAntialiasing});
    emit(state.allow_mipmap_dither ? Function::grEnable : Function::grDisable, {Capability::kMipmapDither});
    emit(Function::grTexNCCTable, {state.tmus[0].second_ncc});
    for (int tmu = 1; tmu < machine.board.tmu_count; ++tmu) {
      if (state.tmus[tmu].second_ncc != state.tmus[0].second_ncc)
        emit(Function::grTexNCCTableExt, {tmu, state.tmus[tmu].second_ncc});
    }
    if (emit.has(Extension::kTexUma))
      emit(state.texture_uma ? Function::grEnable : Function::grDisable, {Capability::kTextureUma});
    if (emit.has(Extension::kPixExt))
      emit(state.stencil ? Function::grEnable : Function::grDisable, {Capability::kStencil});
  }
  emit_setters(emit, current, state);
  if (emit.has(Function::grColorCombineExt))
    emit(state.extends_combine ? call_for(emit.api(), state.grColorCombineExt)
                               : call_for(emit.api(), state.grColorCombine));
  for (int tmu = 0; tmu < machine.board.tmu_count; ++tmu)
    emit_tmu_state(emit, machine.board.packing, tmu, current.tmus[tmu], state.tmus[tmu]);
}

void emit_buffer(const Script& emit, BufferName name, const PixelBuffer& buffer) {
  const auto [width, height] = buffer.size();
  const auto [bits, samples] = buffer.format();
  const LfbMode format = own_mode(bits, name);
  const size_t stride = buffer.format().pixel_size() * width;
  for (int sample = 0; sample < samples; ++sample) {
    Buffer pixels;
    for (int y = 0; y < height; ++y) append(pixels, buffer.bytes(y, sample));
    if (samples > 1) emit(Function::grTBufferWriteMaskExt, {1 << sample});
    if (emit.api() == Api::kGlide2) {
      emit(Function::grLfbWriteRegion, {name, 0, 0, format, width, height, stride}, pixels);
    } else {
      emit(Function::grLfbWriteRegion, {name, 0, 0, format, width, height, false, stride}, pixels);
    }
  }
  if (samples > 1) emit(call_for(emit.api(), arguments::grTBufferWriteMaskExt()));
}

void emit_window(const Script& emit, const Machine& machine) {
  const Window& window = machine.window;
  const FrameBuffers& buffers = machine.buffers;
  // A timing counts when a window opens, so the machine's present one need not be this window's.
  const Size size = buffers.size();
  const bool has_own_size =
      size != (window.resolution < kResolutions.size() ? kResolutions[window.resolution] : kUnknownScreen);
  if (has_own_size) {
    const VideoTiming timing{machine.video_timing.value_or(VideoTiming()).sync_and_porches, uint32_t(size.width),
                             uint32_t(size.height)};
    emit(Function::grSstVidMode, {0}, bytes_of(timing));
  }
  Call opening = opening_call(machine.api, window, window.format != ScreenFormat::k565);
  opening.answer = Answer{1};
  emit(opening);
  if (machine.video_timing || has_own_size)
    emit(Function::grSstVidMode, {0}, machine.video_timing ? bytes_of(*machine.video_timing) : Bytes());
  emit(Function::grDitherMode, {DitherMode::kDisable});
  emit(Function::grLfbWriteColorFormat, {ColorFormat::kArgb});
  if (buffers.color_count() == 2) {
    emit_buffer(emit, BufferName::kFront, buffers[BufferName::kFront]);
    emit_buffer(emit, BufferName::kBack, buffers[BufferName::kBack]);
  } else {
    // A third buffer can only be reached by swapping.
    for (size_t swaps = 1; swaps <= buffers.color_count(); ++swaps) {
      emit_buffer(emit, BufferName::kBack, buffers.color(swaps));
      emit(Function::grBufferSwap, {0});
    }
  }
  if (buffers[BufferName::kAux] != PixelBuffer(buffers.size(), buffers.format()) || window.aux_buffers > 0) {
    emit_buffer(emit, BufferName::kAux, buffers[BufferName::kAux]);
  }
}

// Takes the bytes that it downloads out of `unsent`.
void emit_mipmaps(const Script& emit, const Machine& machine, std::span<TextureContents> unsent) {
  for (const auto& [id, m] : machine.manager.mipmaps) {
    const auto first = m.allocated.shape.to_api(Api::kGlide2);
    const auto now = m.texture.shape.to_api(Api::kGlide2);
    emit.answered(id, Function::guTexAllocateMemory,
                  {m.tmu, m.allocated.levels, m.width, m.height, first[3], m.mode, first[0], first[1], first[2],
                   m.clamp_s, m.clamp_t, m.minify, m.magnify, m.lod_bias, m.lod_blend});
    if (now != first) {
      emit(Function::guTexChangeAttributes,
           {id, m.width, m.height, now[3], m.mode, now[0], now[1], now[2], m.clamp_s, m.clamp_t, m.minify, m.magnify});
    }
    if (!uses_ncc(m.texture.shape.format)) continue;
    // Only a download hands over a mipmap's NCC table.
    Buffer texels;
    for (int level = m.texture.shape.large; level <= m.texture.shape.small; ++level) {
      const int bank = bank_of(machine.board, m.tmu);
      const ByteRange place{
          texture_origin(machine, machine.state, m.tmu) + m.texture.level_address(level, machine.board.packing),
          m.texture.shape.level_bytes(level)};
      texels.resize(texels.size() + place.size);
      machine.tmus[bank].memory.read(place.address, std::span(texels).last(place.size));
      if (holds_level(m.texture.levels, level)) unsent[bank].forget(place);
    }
    Call download = make_call(Api::kGlide2, Function::guTexDownloadMipMap, {id},
                              Bytes(texels).first(m.texture.shape.host_bytes(m.texture.levels)));
    download.data[1] = bytes_of(m.ncc);
    emit(download);
  }
  for (int tmu = 0; tmu < machine.board.tmu_count; ++tmu) {
    if (machine.state.tmus[tmu].mipmap_id != kNoMipmap)
      emit(Function::guTexSource, {machine.state.tmus[tmu].mipmap_id});
  }
  for (size_t tmu = 0; tmu < machine.multipass.mipmaps.size(); ++tmu)
    emit(Function::guMPTexSource, {tmu, machine.multipass.mipmaps[tmu]});
  emit(Function::guMPTexCombineFunction, {machine.multipass.combine});
}

void emit_tables(const Script& emit, const Machine& machine, int index) {
  const Tmu& tmu = machine.tmus[index];
  // Glide 3 gives all TMUs the same table, unless an extension is used.
  const auto download = [&](TableType type, Bytes table, auto content) {
    if (emit.api() == Api::kGlide2) return emit(Function::grTexDownloadTable, {index, type}, table);
    if (std::ranges::any_of(machine.tmus, [&](const Tmu& other) { return content(other) != content(tmu); }))
      return emit(Function::grTexDownloadTableExt, {index, type}, table);
    if (index == 0) emit(Function::grTexDownloadTable, {type}, table);
  };
  for (size_t which = 0; which < tmu.ncc.size(); ++which) {
    const auto content = [which](const Tmu& of) { return of.ncc_colors[which]; };
    if (tmu.has_ncc[which]) download(static_cast<TableType>(which), bytes_of(tmu.ncc[which]), content);
  }
  const auto content = [](const Tmu& of) { return std::pair(of.palette_type, of.palette); };
  if (tmu.has_palette) download(tmu.palette_type, bytes_of(tmu.palette), content);
}

void emit_gamma(const Script& emit, const Machine& machine) {
  if (std::ranges::all_of(machine.gamma, &GammaRamp::is_as_it_started)) return;
  if (emit.api() == Api::kGlide2) return emit(Function::grGammaCorrectionValue, {machine.gamma[0].last_exponent()});
  std::array<std::vector<uint32_t>, 3> tables;
  Call call = make_call(emit.api(), Function::grLoadGammaTable, {machine.board.gamma_entries});
  for (size_t channel = 0; channel < tables.size(); ++channel) {
    const std::span<const uint8_t> entries = machine.gamma[channel].entries();
    tables[channel].assign(entries.begin(), entries.end());
    call.data[channel] = std::as_bytes(std::span(tables[channel]));
  }
  emit(call);
}

void emit_locks(const Script& emit, const Machine& machine) {
  const auto& [buffers, begun] = machine.lfb_access;
  if (begun) emit(Function::grLfbBegin);
  for (const LockType type : {LockType::kRead, LockType::kWrite}) {
    const std::optional<Lock>& lock = machine.locks[static_cast<size_t>(type)];
    if (const std::optional<BufferName> buffer = buffers[static_cast<size_t>(type)]) {
      emit.answered(1, type == LockType::kRead ? Function::grLfbGetReadPtr : Function::grLfbGetWritePtr, {*buffer});
    } else if (lock) {
      emit.answered(1, Function::grLfbLock, {type, lock->buffer, lock->mode, lock->origin, lock->pipeline});
    }
  }
}

}  // namespace

Call opening_call(Api api, const Window& window, bool with_format) {
  const auto& [resolution, refresh, colors, origin, color_buffers, aux_buffers, format] = window;
  return with_format ? make_call(api, Function::grSstWinOpenExt,
                                 {0, resolution, refresh, colors, origin, format, color_buffers, aux_buffers})
                     : make_call(api, Function::grSstWinOpen,
                                 {0, resolution, refresh, colors, origin, color_buffers, aux_buffers});
}

void recreate_machine(const Machine& machine, const CallSink& sink) {
  const Script emit(machine.api, machine.board, sink);
  const bool was_opened = machine.buffers.size() != Size();
  if (!machine.initialised && !was_opened) return;
  emit(Function::grGlideInit);
  emit(Function::grSstSelect, {0});
  if (!was_opened) return;
  emit_window(emit, machine);
  std::vector<TextureContents> unsent;
  unsent.reserve(machine.tmus.size());
  for (const Tmu& tmu : machine.tmus) unsent.push_back(tmu.contents);
  if (machine.api == Api::kGlide2) emit_mipmaps(emit, machine, unsent);
  if (machine.state.texture_uma) emit(Function::grEnable, {Capability::kTextureUma});
  for (int tmu = 0; tmu < machine.board.tmu_count; ++tmu) {
    recreate_texels(machine, tmu, std::move(unsent[tmu]), emit);
    emit_tables(emit, machine, tmu);
  }
  emit(Function::grFogTable, {}, bytes_of(machine.fog_table));
  emit_gamma(emit, machine);
  // Turning to a texture puts the clip window aside.
  if (machine.screen_clip) emit(call_for(machine.api, *machine.screen_clip));
  GlideState state = machine.state;
  state.grStipplePattern.pattern = std::rotl(state.grStipplePattern.pattern, machine.stipple_turns);
  emit_state(emit, machine, GlideState(), state);
  emit_locks(emit, machine);
  if (const Buffer leftovers = save_leftovers(machine); !leftovers.empty()) emit(Function::carryOver, {}, leftovers);
  // Textures, tables and some of the state outlive the window.
  if (!machine.open)
    emit(emit.api() == Api::kGlide2 ? make_call(Api::kGlide2, Function::grSstWinClose)
                                    : make_call(Api::kGlide3, Function::grSstWinClose, {1}));
  if (!machine.open && !machine.initialised) emit(Function::grGlideShutdown);
}

void recreate_state(const Machine& machine, const GlideState& wanted, const CallSink& sink) {
  emit_state(Script(machine.api, machine.board, sink), machine, machine.state, wanted);
}

void recreate_layout(const VertexLayout& layout, const CallSink& sink) {
  emit_layout(Script(Api::kGlide3, Board(), sink), layout);
}

}  // namespace glidetrace
