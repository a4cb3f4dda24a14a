// Finds the textures that are never bound.
#pragma once

#include <map>

#include "backend/iris/state/machine.h"

namespace glidetrace::iris {

class TextureUse final : public DownloadUse {
 public:
  explicit TextureUse(const Machine& machine) : machine_(machine) { note_bound(); }

  void note(uint64_t number, const Call& call) override {
    if (call.kind() == Kind::kTexture && machine_.definitions.textures_defined > defined_) {
      defined_ = machine_.definitions.textures_defined;
      calls_[defined_] = number;
      idle_.insert(number);
    }
    if (function_of(call) == Function::texbind || call.kind() == Kind::kTexture) note_bound();
  }
  const std::set<uint64_t>& idle_downloads() const override { return idle_; }
  size_t drop_idle_levels(GpuState& start) const override {
    return std::erase_if(static_cast<Machine&>(start).definitions.textures,
                         [&](const auto& each) { return !bound_.contains(each.second.serial); });
  }
  std::optional<uint64_t> first_sampled_drawing() const override { return std::nullopt; }

 private:
  void note_bound() {
    for (const Window& window : machine_.windows) {
      const Texture* texture = find_in(machine_.definitions.textures, window.modes.texturing.texture);
      if (texture != nullptr && bound_.insert(texture->serial).second && calls_.contains(texture->serial))
        idle_.erase(calls_[texture->serial]);
    }
  }

  const Machine& machine_;
  uint64_t defined_ = machine_.definitions.textures_defined;
  std::map<uint64_t, uint64_t> calls_;  // by serial
  std::set<uint64_t> bound_;            // serials
  std::set<uint64_t> idle_;
};

}  // namespace glidetrace::iris
