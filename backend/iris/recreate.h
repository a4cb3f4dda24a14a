// Parts of a state as synthetic calls. Machine::recreate() gives the whole.
#pragma once

#include "backend/iris/state/machine.h"

namespace glidetrace::iris {

// What takes a window from one to the other.
void recreate_settings(const SavedAttributes& from, const SavedAttributes& to, const CallSink& sink);
void recreate_texture(int32_t index, const Texture& texture, const CallSink& sink);

// Makes synthetic calls.
class Script {
 public:
  explicit Script(const CallSink& sink) : sink_(sink) {}

  void operator()(Function function, std::initializer_list<Word> arguments = {},
                  std::initializer_list<Bytes> data = {}) const {
    (*this)(make_call(function, arguments, data));
  }
  void operator()(Call call) const {
    call.synthetic = true;
    sink_(call);
  }
  void load(const Transform& matrix) const {
    Call call = make_call(Function::loadmatrix);
    call.arguments = std::bit_cast<decltype(call.arguments)>(matrix);
    (*this)(call);
  }
  const CallSink& sink() const { return sink_; }

 private:
  const CallSink& sink_;
};

inline constexpr std::array kDrawModes{DrawMode::kNORMALDRAW, DrawMode::kOVERDRAW, DrawMode::kUNDERDRAW,
                                       DrawMode::kPUPDRAW, DrawMode::kCURSORDRAW};  // by Layer

// These three are for a window that has just been opened, and leave its modes as they found them.
void recreate_definitions(const Definitions& definitions, const Script& script);
void recreate_maps(const ColorMaps& maps, const Script& script);
// This one has to be configured.
void recreate_planes(const Window& window, const Script& script);

}  // namespace glidetrace::iris
