// The fields that a title's vertices may hold. A field that is not recorded is lost for good, so this does not rest on
// the model of the driver: it goes by what the title itself has said, and errs towards more.
#pragma once

#include "backend/glide/state/saved_state.h"
#include "format/glide/functions.h"

namespace glidetrace {

class DeclaredFields {
 public:
  // With a saved state in our own format, if it is one that we know.
  void follow(const Call& call) {
    switch (function_of(call)) {
      case Function::grVertexLayout: {
        const auto parameter = static_cast<VertexParameter>(call.named("parameter"));
        const auto offset = static_cast<int32_t>(call.named("offset"));
        now_.set(parameter, offset, call.named("mode") != 0);
        if (call.named("mode") != 0) ever_.set(parameter, offset, true);
        break;
      }
      case Function::grReset:
        if (call.named("selector") == uint32_t(Selector::kVertexParameter)) now_ = {};
        break;
      case Function::grGlideSetVertexLayout: now_ = load_layout(call.data[0]).value_or(ever_); break;
      // Whether a saved state holds the layout is up to the driver, so what was declared before it stays.
      case Function::grGlideSetState:
        if (!load_state(Api::kGlide3, call.data[0])) now_ = ever_;
        break;
      default: break;
    }
  }

  // `modelled`, and the fields that it lacks.
  FieldOffsets added_to(FieldOffsets modelled) const {
    const FieldOffsets declared = now_.offsets();
    declared.fields.without(modelled.fields).for_each([&](Field field) { modelled.place(field, 1, declared[field]); });
    return modelled;
  }

 private:
  VertexLayout now_;   // enabled, and not disabled by the title since
  VertexLayout ever_;  // each where it was last enabled
};

}  // namespace glidetrace
