// What the commands that compare pictures have in common.
#pragma once

#include "replayer/cli/common.h"
#include "replayer/compare/pixel_mismatch.h"

namespace glidetrace {

// --loose, --tolerance, --allow-pixels, --region and --ignore-region.
class CriteriaFlags {
 public:
  void declare(Options& options);
  // --frames and --pixel too.
  void declare_with_places(Options& options);
  // --buffer and --depth-tolerance.
  void declare_depth(Options& options);

  // These two throw Error.
  Criteria criteria() const;
  std::optional<CallSet> frames() const { return frames_ ? std::optional(parse_set(*frames_)) : std::nullopt; }
  // As it is at the end of a frame.
  SurfaceName buffer() const { return buffer_ == "depth" ? SurfaceName::kDepth : SurfaceName::kFront; }

 private:
  bool loose_ = false;
  std::optional<uint64_t> tolerance_;
  std::optional<uint64_t> deep_tolerance_;
  std::optional<uint64_t> allowed_pixels_;
  std::vector<std::string> regions_;
  std::vector<std::string> ignored_;
  std::vector<std::string> pixels_;
  std::optional<std::string> frames_;
  std::string buffer_ = "color";
};

}  // namespace glidetrace
