#include "format/api/symbols.h"
#include "format/base/error.h"
#include "format/base/log.h"
#include "replayer/analysis/timeline.h"
#include "replayer/cli/common.h"
#include "replayer/export/gltf.h"
#include "replayer/export/sampled_textures.h"
#include "replayer/output/json.h"
#include "replayer/output/output_file.h"
#include "replayer/output/png.h"
#include "replayer/playback/player.h"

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
    Timeline timeline(path_from_utf8(file_), {}, 0, progress.sink());
    timeline.seek_frame(frame_.value_or(0));
    progress.erase();
    const std::string program = explainer(timeline.reader().header().api).frame_as_c_program(timeline);
    require_frame(timeline.reader());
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
    player.play_to_frame(frame_.value_or(0));
    SampledTextures textures;
    PngWriter writer;
    bool state_is_new = true;
    for (const Call* call = nullptr;
         reader.frames_read() <= frame_.value_or(kEndless) && (call = player.step()) != nullptr;) {
      if (call->ends_frame) progress.update(reader.progress(), reader.frame());
      if (!std::exchange(state_is_new, call->kind() != Kind::kDraw) || call->kind() != Kind::kDraw) continue;
      for (const SampledTexture& texture : player.gpu().finished().sampled_textures()) {
        if (const auto [number, is_new] = textures.number(texture); is_new)
          write_texture(reader, writer, texture, number);
      }
    }
    writer.finish();
    progress.erase();
    require_frame(reader);
    if (!json_) log::info("wrote {} of textures", counted(files_.size(), "picture"));
  }

  void write_texture(const TraceReader& reader, PngWriter& writer, const SampledTexture& texture, size_t number) {
    const Api api = reader.header().api;
    for (const TextureLevel& level : std::span(texture.levels).first(levels_ ? texture.levels.size() : 1)) {
      TextureImage image = level.image();
      const auto [width, height] = image.size;
      const std::string name = fmt::format("{}{:04}{}.png", *textures_, number,
                                           &level == texture.levels.data() ? "" : fmt::format("-{}x{}", width, height));
      files_.push_back({{"file", name},
                        {"width", width},
                        {"height", height},
                        {"format", symbol_name(api, explainer(api).vocabulary().texture_format, texture.format)},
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
