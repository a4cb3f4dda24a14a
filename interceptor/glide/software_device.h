// The software Voodoo as a title's driver, with the parts of Glide that need the host: files, callbacks and pointers.
#pragma once

#include <map>
#include <set>
#include <string>

#include "backend/glide/glide_gpu.h"
#include "interceptor/glide/device.h"

namespace glidetrace {

class SoftwareDevice final : public Device {
 public:
  explicit SoftwareDevice(GlideGpu& gpu) : gpu_(gpu) {}

  Outcome run(const Call& call, const Slots& slots) override;
  const PixelBuffer& read(BufferName name, const Rect& area) override { return gpu_.read(name, area); }

  using ErrorCallback = void (*)(const char*, int32_t);
  // What the title's callback is to be told. It has no destructor, since the callback need not return.
  struct Report {
    ErrorCallback callback;
    const char* message;
    bool fatal;
  };
  bool has_errors() const { return !errors_.empty(); }
  std::optional<Report> take_error();

  // A copy that the title may keep for good.
  const char* lasting_text(std::string_view text) { return texts_.emplace(text).first->c_str(); }

 private:
  Outcome run_on_host(const Call& call, const Slots& slots);
  bool read_texture_file(const Call& call, const Slots& slots);
  Slot pointer_result(const Call& call, const Answer& answer);
  void follow_mipmap_pointers(const Call& call, const Slots& slots);

  GlideGpu& gpu_;
  Buffer output_;
  ErrorCallback callback_ = nullptr;
  std::vector<DriverError> errors_;
  std::set<std::string, std::less<>> texts_;
  std::map<uint32_t, GrMipMapInfo> mipmaps_;
};

}  // namespace glidetrace
