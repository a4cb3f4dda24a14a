#include "format/base/error.h"
#include "format/base/log.h"
#include "replayer/cli/common.h"
#include "replayer/export/gltf.h"
#include "replayer/export/sampled_textures.h"
#include "replayer/export/texture_folder.h"
#include "replayer/output/call_text.h"
#include "replayer/output/json.h"
#include "replayer/output/output_file.h"
#include "replayer/output/png.h"
#include "replayer/playback/player.h"
#include "replayer/reduce/excerpt.h"

namespace glidetrace {
namespace {

class ExportCommand final : public Command {
 public:
  void declare(Options& options) override {
    options.describe("Write textures as PNG, or a frame as glTF or as a C program",
                     "Textures are those that draws sample, each once, named PREFIX0000.png in the order of first use.",
                     {"glidetrace export game.gtrace --textures textures/",
                      "glidetrace export game.gtrace --frame 120 --gltf scene.glb",
                      "glidetrace export game.gtrace --frame 120 --c bug.c"});
    options.required("FILE", "", file_, "The trace");
    options.place(Unit::kFrame, frame_, "The frame (default: 0, or for textures all frames)");
    options.optional("--textures", "PREFIX", textures_, "Write the largest level of each texture");
    options.flag("--levels", levels_, "With --textures, the smaller levels too");
    options.optional("--gltf", "FILE", gltf_, "Write the frame's triangles and their textures as binary glTF");
    options.optional("--c", "FILE", program_, "Write a C program that draws the frame");
    options.flag("--json", json_, "Print the list of files as JSON");
  }

  int run() override {
    if (!textures_ && !gltf_ && !program_) throw Error("say what to export: --textures, --gltf or --c");
    if (levels_ && !textures_) log::warn("--levels has no effect without --textures");
    if (textures_) export_textures();
    if (gltf_) export_gltf();
    if (program_) export_program();
    if (json_) print_json({{"files", files_}});
    return kExitFine;
  }

 private:
  void require_frame(const TraceReader& reader) const {
    report_ending(reader);
    if (frame_ && reader.frames_read() <= *frame_)
      throw Error("{} has no frame {}: it has {}", file_, *frame_, counted(reader.frames_read(), "frame"));
  }

  void write(const std::string& name, Bytes content) {
    write_file(path_from_utf8(name), content);
    files_.push_back({{"file", name}});
    if (!json_) log::info("wrote {}, {}", name, byte_size(content.size()));
  }

  void export_program() {
    ProgressBar progress("reading");
    const uint64_t frame = frame_.value_or(0);
    const Excerpt excerpt(path_from_utf8(file_), {frame, frame}, {}, progress.sink());
    if (frame_ && excerpt.frame_count() == 0)
      throw Error("{} has no frame {}: it has {}", file_, frame, counted(frame, "frame"));
    const std::string program =
        explainer(excerpt.header().api).frame_as_c_program(excerpt.header(), frame, [&](const CallSink& sink) {
          excerpt.for_each_call(sink);
        });
    progress.erase();
    write(*program_, text_bytes(program));
  }

  void export_gltf() {
    ProgressBar progress("reading");
    Player player(path_from_utf8(file_), kDrawingForTextures, progress.sink());
    const TraceReader& reader = player.reader();
    player.play_to_frame(frame_.value_or(0));
    progress.erase();
    const std::optional<Buffer> scene = frame_as_glb(player);
    require_frame(reader);
    if (!scene) throw Error("frame {} of {} draws no triangle", reader.frame(), file_);
    write(*gltf_, *scene);
  }

  void export_textures() {
    ProgressBar progress("exporting");
    Player player(path_from_utf8(file_), kDrawingForTextures, progress.sink());
    const TraceReader& reader = player.reader();
    PngWriter writer;
    for_each_new_texture(player, frame_, progress.sink(), [&](const SampledTexture& texture, size_t number) {
      write_texture(reader, writer, texture, number);
    });
    writer.finish();
    progress.erase();
    require_frame(reader);
    if (!files_.empty()) note_exported_frame(*textures_, frame_);
    if (!json_) log::info("wrote {} of textures", counted(files_.size(), "picture"));
  }

  void write_texture(const TraceReader& reader, PngWriter& writer, const SampledTexture& texture, size_t number) {
    const Api api = reader.header().api;
    for (const TextureLevel& level : std::span(texture.levels).first(levels_ ? texture.levels.size() : 1)) {
      TextureImage image = level.image();
      const auto [width, height] = image.size;
      const std::string name = texture_file_name(
          *textures_, number, &level == texture.levels.data() ? std::nullopt : std::optional(image.size));
      files_.push_back({{"file", name},
                        {"width", width},
                        {"height", height},
                        {"format", scalar_text(api, explainer(api).vocabulary().texture_format, texture.format)},
                        {"first_call", reader.number()}});
      writer.write(path_from_utf8(name), image.size, PngChannels::kRgba, std::move(image.rgba));
    }
  }

  std::string file_;
  std::optional<uint64_t> frame_;
  std::optional<std::string> textures_;
  bool levels_ = false;
  std::optional<std::string> gltf_;
  std::optional<std::string> program_;
  bool json_ = false;
  Json files_ = Json::array();
};

}  // namespace

std::unique_ptr<Command> make_export_command() { return std::make_unique<ExportCommand>(); }

}  // namespace glidetrace
