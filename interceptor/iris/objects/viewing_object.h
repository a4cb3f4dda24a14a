// mapw and mapw2: from a point of the window back through the transformations that an object holds.
#pragma once

#include "backend/iris/iris_gpu.h"
#include "interceptor/iris/objects/object_store.h"

namespace glidetrace::iris {

class ViewingObject {
 public:
  explicit ViewingObject(IrisGpu& gpu) : gpu_(gpu) {}

  // The output lasts until the next call.
  Answer map_to_world(const Call& call, const ObjectStore& objects);

 private:
  void start_as_current_window();

  IrisGpu& gpu_;
  std::optional<IrisGpu> scratch_;
  std::array<float, 6> ends_{};
};

}  // namespace glidetrace::iris
