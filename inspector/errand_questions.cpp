#include "inspector/errand_questions.h"

#include "format/base/host.h"
#include "format/base/tool/places.h"
#include "format/base/tool/program.h"
#include "format/trace/naming.h"
#include "inspector/model/errand.h"
#include "replayer/output/output_file.h"

namespace glidetrace::inspector {
namespace {

// The label of each field is the name of an option.
struct Output {
  const char* title;
  std::string suffix;                  // of the name that is offered
  std::vector<std::string> arguments;  // from the command to the option that takes the file
  std::vector<FileDialog::Field> fields;
};

Output output_for(Action action, const Inspection& trace) {
  const std::string frame = std::to_string(trace.frame()->number);
  const FileDialog::Field frame_field{"Frame", "", frame};
  const std::optional<Pixel> pixel = trace.wishes.pixel;
  switch (action) {
    case Action::kTrim:
      return {
          "Trim to a small trace", "frame" + frame + ".gtrace", {"trim", "--force", "-o"}, {{"Frames", "A-B", frame}}};
    case Action::kMinimize:
      return {"Minimize to the calls that matter",
              "minimized.gtrace",
              {"minimize", "--force", "-o"},
              {frame_field,
               {"Pixel", "X,Y", pixel ? fmt::format("{},{}", pixel->x, pixel->y) : ""},
               {"Driver", "Or a library whose fault is to be kept"}}};
    case Action::kExportTextures:
      return {"Export textures to a new folder", "textures", {"export", "--textures"}, {{"Frame", "All"}}};
    case Action::kExportGltf:
      return {"Export the frame as glTF", "frame" + frame + ".glb", {"export", "--gltf"}, {frame_field}};
    case Action::kExportProgram:
      return {"Export the frame as a C program", "frame" + frame + ".c", {"export", "--c"}, {frame_field}};
    default: break;
  }
  Output edit{"Save an edited trace",
              "edited.gtrace",
              {"edit", "--force"},
              {{"Textures", "A folder of changed textures, if any"}}};
  for (const Edit& each : trace.wishes.edits)
    std::ranges::move(each.option(*trace.frame()->start.state), std::back_inserter(edit.arguments));
  edit.arguments.emplace_back("-o");
  return edit;
}

// Beside the title, or else at home.
Path free_trace_name(const Path& program) {
  const Path folder = program.parent_path();
  const Path wanted =
      (can_write_in(folder) ? folder : home_folder().value_or(folder)) / program.stem().concat(".gtrace");
  int number = 0;
  for (std::error_code error; std::filesystem::exists(numbered_name(wanted, number), error);) ++number;
  return numbered_name(wanted, number);
}

}  // namespace

FileDialog::Question output_question(Action action, const Inspection& trace, const StartErrand& start) {
  const Output output = output_for(action, trace);
  const auto answer = [=, input = std::filesystem::absolute(trace.path())](const Path& path,
                                                                           std::span<const FileDialog::Field> fields) {
    std::vector<std::string> arguments = output.arguments;
    arguments.insert(arguments.end(), {to_utf8(action == Action::kExportTextures ? path / "" : path), to_utf8(input)});
    for (const FileDialog::Field& field : fields) {
      if (!trimmed(field.text).empty())
        arguments.push_back(fmt::format("--{}={}", lower_case(field.label),
                                        to_utf8(with_home_folder(path_from_utf8(trimmed(field.text))))));
    }
    start({arguments, std::filesystem::is_directory(path.parent_path()) ? path.parent_path() : input.parent_path()});
  };
  return {output.title, output.suffix.ends_with(".gtrace") ? is_trace_name : any_name,
          fmt::format("{}.{}", to_utf8(trace.path().stem()), output.suffix), answer, output.fields};
}

ErrandOrder record_order(const Path& program, const RecordChoices& choices) {
  File::open_to_read(program);
  const Path folder = program.parent_path();
  const Path trace = choices.trace.empty() ? free_trace_name(program) : resolve_name(folder, choices.trace);
  if (std::error_code error; std::filesystem::exists(trace, error)) throw Error("{} exists", to_utf8(trace));
  std::vector<std::string> arguments{"trace", "-o", to_utf8(trace)};
  if (lower_case(trimmed(choices.driver)) == "software") {
    arguments.emplace_back("--software");
  } else if (!choices.driver.empty()) {
    arguments.insert(arguments.end(), {"--driver", to_utf8(resolve_name(folder, choices.driver))});
  }
  arguments.insert(arguments.end(), {"--", to_utf8(program)});
  std::ranges::move(typed_arguments(choices.arguments), std::back_inserter(arguments));
  return {arguments, folder, trace};
}

FileDialog::Question record_question(const StartErrand& start) {
  const auto answer = [=](const Path& program, std::span<const FileDialog::Field> fields) {
    start(record_order(program, {fields[0].text, fields[1].text, fields[2].text}));
  };
  const char* usual_driver =
      Program::finds_its_driver() ? "Its own wrapper; or a DLL, or software" : "None: glidetrace draws";
  return {"Record a title",
          any_name,
          std::nullopt,
          answer,
          {{"Arguments", "None"}, {"Driver", usual_driver}, {"Trace", "Beside the title, under a free name"}}};
}

}  // namespace glidetrace::inspector
