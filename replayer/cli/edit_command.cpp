// edit, and sed, which is the part of it that apitrace has.
#include "format/base/error.h"
#include "format/base/log.h"
#include "replayer/cli/common.h"
#include "replayer/cli/edit_flags.h"
#include "replayer/export/texture_folder.h"
#include "replayer/output/json.h"
#include "replayer/reduce/edited_trace.h"
#include "replayer/reduce/trace_output.h"

#include <numeric>

namespace glidetrace {
namespace {

class EditCommand : public Command {
 public:
  void declare(Options& options) override {
    options.describe(
        "Write a changed trace, to try a fix on any driver",
        "Calls are named by their numbers in FILE. Synthetic calls make the changes of state and textures.",
        {"glidetrace edit game.gtrace -o fixed.gtrace --without 5120-5300 --set grFogMode=DISABLE",
         "glidetrace edit game.gtrace -o fixed.gtrace --change 5119:color=0xff0000 --change 5120:v2.x=100",
         "glidetrace edit game.gtrace -o fixed.gtrace --textures textures/"});
    declare_files(options, "edited");
    edits_.declare(options);
    options.optional("--textures", "FOLDER", textures_,
                     "Take the pictures that have changed since export --textures wrote them");
  }

  int run() override {
    const Path trace = path_from_utf8(file_);
    TraceReader reader(trace);
    const std::unique_ptr<Gpu> fresh = make_gpu(reader.header(), kNoDrawing);
    const Edits edits = edits_.edits(fresh->state(), trace);
    if (edits.empty() && !textures_) throw Error("say what to change; see --help");
    const std::string name = output_.value_or(to_utf8(Path(trace).replace_extension(suffix_)));
    TraceOutput output(path_from_utf8(name), trace, force_);
    ProgressBar progress("editing");
    ChangedTextures textures;
    if (textures_) textures = read_changed_textures(path_from_utf8(*textures_), trace, progress.sink());
    std::vector<uint64_t> counts;
    const uint64_t bytes = output.write(reader.header(), [&](const CallSink& sink) {
      counts = play_edited(reader, edits, textures.replacements, progress.sink(), sink);
      progress.erase();
      report_ending(reader);
      output.note_fate(reader.fate());
    });
    Json done = Json::array();
    for (size_t i = 0; i < edits.size(); ++i) {
      done.push_back({{"edit", fmt::to_string(fmt::join(edits[i].option(fresh->state()), " "))}, {"calls", counts[i]}});
      if (counts[i] == 0)
        warn_of_idle_edit(edits[i], fresh->state(), "the trace's " + counted(reader.calls_read(), "call"));
    }
    const std::vector<std::string> replaced = replaced_files(textures);
    if (json_) {
      print_json({{"file", name},
                  {"bytes", bytes},
                  {"frames", reader.frames_read()},
                  {"edits", done},
                  {"textures", replaced}});
    } else {
      log::info("wrote {}: {}, {}; edited {} and replaced {}", name, counted(reader.frames_read(), "frame"),
                byte_size(bytes), counted(std::reduce(counts.begin(), counts.end()), "call"),
                counted(replaced.size(), "texture"));
    }
    return kExitFine;
  }

 protected:
  void declare_files(Options& options, std::string_view word) {
    suffix_ = fmt::format(".{}.gtrace", word);
    options.required("FILE", "", file_, "The trace, which is not changed");
    options.optional("-o,--output", "OUT", output_,
                     fmt::format("The new trace (default: FILE with .{} before its extension)", word));
    options.flag("--force", force_, "Replace OUT if it exists");
    options.flag("--json", json_, "Print the summary as JSON");
  }

  EditFlags edits_;

 private:
  std::vector<std::string> replaced_files(const ChangedTextures& textures) const {
    if (textures_ && textures.files.empty())
      log::warn("--textures has no effect: no picture of {} differs from its texture", *textures_);
    std::vector<std::string> names;
    for (const auto& [key, path] : textures.files) {
      if (textures.replacements.at(key).is_used) {
        names.push_back(to_utf8(path));
      } else {
        log::warn("{} has no effect: the title draws that texture itself, or no draw that is left samples it",
                  to_utf8(path));
      }
    }
    std::ranges::sort(names);
    return names;
  }

  std::string file_;
  std::optional<std::string> output_;
  std::string suffix_;
  std::optional<std::string> textures_;
  bool force_ = false;
  bool json_ = false;
};

class SedCommand final : public EditCommand {
 public:
  void declare(Options& options) override {
    options.describe("Write a trace with one constant in place of another", "It is the same as edit -e.",
                     {"glidetrace sed game.gtrace -e s/GR_TEXTUREFILTER_BILINEAR/GR_TEXTUREFILTER_POINT_SAMPLED/"});
    declare_files(options, "sed");
    edits_.declare_substitutions(options);
  }
};

}  // namespace

std::unique_ptr<Command> make_edit_command() { return std::make_unique<EditCommand>(); }
std::unique_ptr<Command> make_sed_command() { return std::make_unique<SedCommand>(); }

}  // namespace glidetrace
