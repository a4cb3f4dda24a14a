#include "replayer/export/texture_folder.h"

#include <algorithm>

#include "format/base/error.h"
#include "format/base/log.h"
#include "replayer/export/sampled_textures.h"
#include "replayer/output/image_file.h"
#include "replayer/output/json.h"
#include "replayer/output/output_file.h"

namespace glidetrace {
namespace {

constexpr std::string_view kFrameNote = "frame.json";
constexpr size_t kNumberDigits = 4;

struct TextureFiles {
  std::string prefix;                   // with the folder
  std::map<std::string, Path> by_rest;  // of the name after that, in lower case
};

// What comes before the number, if it is the name of a texture's picture. It may end in more digits of that.
std::optional<std::string> prefix_of(const Path& name) {
  const std::string stem = to_utf8(name.stem());
  const size_t dash = stem.rfind('-');
  const std::vector<std::string_view> sides = split(std::string_view(stem).substr(dash + 1), "x");
  const bool has_size =
      dash != std::string::npos && sides.size() == 2 && parse_number(sides[0]) && parse_number(sides[1]);
  const std::string_view rest = std::string_view(stem).substr(0, has_size ? dash : stem.size());
  if (lower_case(to_utf8(name.extension())) != ".png" || stem.starts_with('.') || rest.size() < kNumberDigits ||
      !parse_number(rest.substr(rest.size() - kNumberDigits)))
    return std::nullopt;
  return std::string(rest.substr(0, rest.size() - kNumberDigits));
}

TextureFiles list_texture_files(const Path& given) {
  std::error_code error;
  const bool is_folder = std::filesystem::is_directory(given, error);
  const Path folder = is_folder ? given : std::filesystem::absolute(given, error).parent_path();
  std::vector<Path> pictures;
  std::optional<std::string> prefix = is_folder ? std::nullopt : std::optional(to_utf8(given.filename()));
  for (std::filesystem::directory_iterator each(folder, error), end; each != end; each.increment(error)) {
    const Path name = each->path().filename();
    const std::optional<std::string> own = prefix_of(name);
    if (own && is_folder && (!prefix || own->size() < prefix->size())) prefix = own;
    if (is_image_name(name)) pictures.push_back(name);
  }
  TextureFiles files{to_utf8(folder / path_from_utf8(prefix.value_or("")))};
  std::ranges::sort(pictures);
  for (const Path& name : pictures) {
    const std::optional<std::string> own = prefix_of(name);
    if (own && prefix && own->starts_with(*prefix) && (own == prefix || parse_number(own->substr(prefix->size())))) {
      files.by_rest[lower_case(to_utf8(name).substr(prefix->size()))] = folder / name;
    } else if (is_folder) {
      log::warn("{} is skipped: it is not named as {}", to_utf8(folder / name),
                texture_file_name(prefix.value_or(""), 0, std::nullopt));
    }
  }
  if (files.by_rest.empty())
    throw Error("{} has no picture that is named as export --textures names them", to_utf8(given));
  return files;
}

std::optional<uint64_t> exported_frame(std::string_view prefix) {
  const Path note = path_from_utf8(fmt::format("{}{}", prefix, kFrameNote));
  std::error_code error;
  if (!std::filesystem::exists(note, error)) return std::nullopt;
  try {
    return Json::parse(decode_text_file(as_text(read_file(note, kMebibyte)))).at("textures_of_frame").get<uint64_t>();
  } catch (const Json::exception&) {
    throw Error("{} does not say which frame the textures are of", to_utf8(note));
  }
}

}  // namespace

std::string texture_file_name(std::string_view prefix, size_t number, std::optional<Size> level) {
  return fmt::format("{}{:0{}}{}.png", prefix, number, kNumberDigits,
                     level ? fmt::format("-{}x{}", level->width, level->height) : "");
}

void note_exported_frame(std::string_view prefix, std::optional<uint64_t> frame) {
  const Path note = path_from_utf8(fmt::format("{}{}", prefix, kFrameNote));
  if (frame) return write_file(note, text_bytes(to_text(Json{{"textures_of_frame", *frame}}) + "\n"));
  try {
    if (exported_frame(prefix)) std::filesystem::remove(note);
  } catch (const Error&) {
    // It is somebody else's file.
  }
}

ChangedTextures read_changed_textures(const Path& folder_or_prefix, const Path& trace, const Progress& progress) {
  TextureFiles files = list_texture_files(folder_or_prefix);
  ChangedTextures changed;
  Player player(trace, kDrawingForTextures, progress);
  player.gpu().diagnostics().keep_out_of_log();
  for_each_new_texture(player, exported_frame(files.prefix), progress,
                       [&](const SampledTexture& texture, size_t number) {
                         for (const TextureLevel& level : texture.levels) {
                           const bool is_largest = &level == texture.levels.data();
                           const auto file = files.by_rest.extract(
                               texture_file_name("", number, is_largest ? std::nullopt : std::optional(level.size)));
                           if (file.empty()) continue;
                           TextureImage image = resized(read_image_with_alpha(file.mapped()), level.size);
                           if (image == level.image()) continue;
                           changed.replacements[texture.fingerprint()].images.push_back(std::move(image));
                           changed.files.try_emplace(texture.fingerprint(), file.mapped());
                         }
                       });
  for (const auto& [rest, path] : files.by_rest)
    log::warn("{} is skipped: the trace has no such texture", to_utf8(path));
  return changed;
}

}  // namespace glidetrace
