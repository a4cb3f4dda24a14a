#pragma once

#include "inspector/model/inspection.h"
#include "tests/end_to_end/support/shell.h"

namespace glidetrace::inspector {

// Until all that was asked for has come.
inline void settle(Inspection& trace) {
  ASSERT_TRUE(eventually([&] {
    trace.update();
    return !trace.worker().is_busy() && (trace.overview().is_complete() || trace.worker().is_paused());
  }));
}

}  // namespace glidetrace::inspector
