#include "backend/glide/texture_use.h"

#include "backend/glide/canvas.h"

namespace glidetrace {

TextureUse::TextureUse(const Machine& machine, std::unique_ptr<Rasterizer> next)
    : machine_(machine), next_(std::move(next)) {
  for (const Tmu& tmu : machine.tmus) units_.push_back({tmu.contents.downloads()});
  keep_what_canvases_start_from();
}

void TextureUse::note(uint64_t number, const Call& call) {
  if (call.kind() != Kind::kTexture && !may_have_canvas(machine_.state)) return;
  const bool brings_ncc_table = function_of(call) == Function::guTexDownloadMipMap && !call.data[1].empty();
  for (size_t index = 0; index < units_.size(); ++index) {
    Unit& unit = units_[index];
    const uint64_t downloads = machine_.tmus[index].contents.downloads();
    if (downloads == (unit.calls.empty() ? unit.downloads_at_start : unit.calls.rbegin()->first)) continue;
    unit.calls.emplace_hint(unit.calls.end(), downloads, number);
    if (call.kind() == Kind::kTexture && !brings_ncc_table && !call.ends_frame) idle_calls_.insert(number);
  }
  keep_what_canvases_start_from();
}

// Draws may cover only a part, or blend with what is there.
void TextureUse::keep_what_canvases_start_from() {
  for (const BufferName name : {BufferName::kTexture, BufferName::kTextureAux}) {
    const std::optional<Canvas> canvas =
        machine_.canvases_are_listed ? std::nullopt : find_canvas(machine_, machine_.state, name);
    if (canvas) sample(0, canvas->place, false);
  }
}

size_t TextureUse::drop_idle_levels(GpuState& start) const {
  size_t dropped = 0;
  for (size_t index = 0; index < units_.size(); ++index) {
    Tmu& tmu = static_cast<Machine&>(start).tmus[index];
    const size_t levels = tmu.contents.levels().size();
    TextureMemory kept(tmu.memory.size());
    for (const TextureContents::Piece& piece : tmu.contents.pieces()) {
      if (!units_[index].sampled_at_start.contains(piece.serial)) {
        tmu.contents.forget(piece.place);
        continue;
      }
      Buffer texels(piece.place.size);
      tmu.memory.read(piece.place.address, texels);
      kept.write(piece.place.address, texels);
    }
    tmu.memory = std::move(kept);
    dropped += levels - tmu.contents.levels().size();
  }
  return dropped;
}

void TextureUse::bind(const Pipeline& pipeline, std::span<const Tmu> tmus, Target target) {
  pipeline_ = &pipeline;
  textures_are_noted_ = false;
  next_->bind(pipeline, tmus, target);
}

// All levels of a mipmap count, since another driver may choose other LODs.
void TextureUse::draw(const Corner& a, const Corner& b, const Corner& c) {
  next_->draw(a, b, c);
  if (std::exchange(textures_are_noted_, true)) return;
  for (int index = 0; index < pipeline_->tmu_count; ++index) {
    const TextureUnit& texture = pipeline_->tmus[index];
    for (int level = texture.shape.large; texture.samples && level <= texture.shape.small; ++level) {
      sample(texture.bank, {texture.level_address[level], texture.shape.level_bytes(level)}, true);
    }
  }
}

void TextureUse::sample(int tmu, ByteRange range, bool as_texels) {
  Unit& unit = units_[tmu];
  const TextureContents& contents = machine_.tmus[tmu].contents;
  for (const TextureContents::Piece& piece : contents.pieces_in(range)) {
    if (piece.serial <= unit.downloads_at_start) {
      unit.sampled_at_start.insert(piece.serial);
      const auto level = contents.levels().find(piece.level);
      if (as_texels && level != contents.levels().end() && level->second.was_drawn)
        first_drawing_ = std::min(first_drawing_, piece.serial);
    } else if (const auto call = unit.calls.lower_bound(piece.serial); call != unit.calls.end()) {
      idle_calls_.erase(call->second);
    }
  }
}

}  // namespace glidetrace
