// The dialogs of the menu items that run a glidetrace command.
#pragma once

#include "inspector/model/inspection.h"
#include "inspector/panels/file_dialog.h"
#include "inspector/ui/actions.h"

namespace glidetrace::inspector {

struct ErrandOrder {
  std::vector<std::string> arguments;
  Path folder;
  std::optional<Path> trace_to_open;  // afterwards
};

using StartErrand = std::function<void(const ErrandOrder&)>;

// As they were typed. Each may be empty.
struct RecordChoices {
  std::string arguments;
  std::string driver;
  std::string trace;
};
// Throws Error.
ErrandOrder record_order(const Path& program, const RecordChoices& choices);

// For the actions from kSaveEdits to kExportProgram. The trace has to have a frame.
FileDialog::Question output_question(Action action, const Inspection& trace, const StartErrand& start);
FileDialog::Question record_question(const StartErrand& start);

}  // namespace glidetrace::inspector
