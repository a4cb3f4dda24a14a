// Finds the bytes off the screen that no picture rests on.
#pragma once

#include "backend/verite/machine.h"

namespace glidetrace::redline {

class TextureUse final : public DownloadUse {
 public:
  explicit TextureUse(const Machine& machine) : machine_(machine) {}

  void note(uint64_t number, const Call& call) override;
  const std::set<uint64_t>& idle_downloads() const override { return idle_; }
  size_t drop_idle_levels(GpuState& start) const override;
  // What was drawn to a texture is in the memory like any other bytes.
  std::optional<uint64_t> first_sampled_drawing() const override { return std::nullopt; }

 private:
  void note_use(ByteRange range);

  const Machine& machine_;
  RangeSet used_;
  RangeSet waiting_;                      // what downloads have written, and nothing has used since
  std::map<uint64_t, ByteRange> ranges_;  // of those that are idle
  std::set<uint64_t> idle_;
};

}  // namespace glidetrace::redline
