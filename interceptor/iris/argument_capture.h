// From the arguments of a C call to its record, and from an answer back to the title's variables.
#pragma once

#include "backend/iris/iris_gpu.h"
#include "format/api/slot.h"
#include "format/iris/extents.h"

namespace glidetrace::iris {

// A callfunc's arguments have to fit among its slots.
constexpr int32_t kMaxCallbackArguments = kMaxArguments - 2;

// Each fault of an argument gets a warning.
enum class Capture : uint8_t {
  kWhole,
  kFlawed,   // an array could not be read, and is empty
  kUseless,  // the record has no way to say what is missing
};

class ArgumentCapture {
 public:
  explicit ArgumentCapture(IrisGpu& gpu) : gpu_(gpu) {}

  // It sets the call's signature, arguments, data and vertices, which last until the next one.
  Capture capture(const Signature& signature, const Slots& slots, Call& call);
  // For a callfunc.
  bool accepts_callback(const Call& call);
  // Some calls decide how much later ones read.
  void follow(const Call& call);

  size_t output_size_bound(const Call& call) const;
  void deliver(const Call& call, const Slots& slots, Bytes output);

 private:
  // One pointer of the call at hand.
  struct Pointer {
    const Call& call;
    size_t parameter;
    Slot address;

    Type type() const { return type_of(call.signature->parameters[parameter]); }
  };

  ExtentModes modes_for(const Call& call) const;
  void complain(const Pointer& pointer, std::string_view fault);
  // Empty, after a complaint, unless so many bytes can be there.
  MutableBytes reach(const Pointer& pointer, int64_t size);
  Vertices read_vertices(const Pointer& pointer);
  Bytes read_input(const Pointer& pointer);
  Bytes read_control_points(const Pointer& pointer, int64_t size);
  void write_output(const Pointer& pointer, Bytes output);

  IrisGpu& gpu_;
  CursorType cursor_ = CursorType::kC16X1;
  std::optional<PixelModes> stored_pixel_modes_;  // once a pixmode has gone into the open object
  bool has_complained_ = false;
  std::vector<float> coordinates_;
  Buffer control_points_;
};

}  // namespace glidetrace::iris
