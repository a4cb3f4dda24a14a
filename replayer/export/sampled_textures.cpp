#include "replayer/export/sampled_textures.h"

#include "format/call_set.h"

namespace glidetrace {

void for_each_new_texture(Player& player, std::optional<uint64_t> frame, const Progress& progress,
                          const std::function<void(const SampledTexture&, size_t number)>& visit) {
  const TraceReader& reader = player.reader();
  player.play_to_frame(frame.value_or(0));
  SampledTextures textures;
  bool state_is_new = true;
  for (const Call* call = nullptr;
       reader.frames_read() <= frame.value_or(kEndless) && (call = player.step()) != nullptr;) {
    if (call->ends_frame) progress(reader.progress(), reader.frame());
    if (call->role() == Role::kSetsVertexValue) continue;
    if (!std::exchange(state_is_new, call->kind() != Kind::kDraw) || call->kind() != Kind::kDraw) continue;
    for (const SampledTexture& texture : player.gpu().finished().sampled_textures()) {
      if (const auto [number, is_new] = textures.number(texture); is_new) visit(texture, number);
    }
  }
}

}  // namespace glidetrace
