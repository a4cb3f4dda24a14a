// A Gpu's state, stages, textures and mistakes, in the words of its API. The command line and the panels show these.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "backend/gpu.h"

namespace glidetrace {

class RuleChecker;

// A piece of state, as the arguments of the call that would set it: small enough to compare after any call.
struct StateSlot {
  const Signature* setter = nullptr;
  uint8_t key_count = 0;       // so many arguments, such as a texture unit, tell the slots of one setter apart
  bool is_changeable = false;  // the setter's arguments simply replace it
  std::array<uint32_t, 12> arguments{};
  uint64_t content = 0;    // a hash, where the setter takes a table
  bool is_target = false;  // from list_slots_set_by(): the call has set it, if only to what it was

  bool operator==(const StateSlot& other) const {
    return setter == other.setter && arguments == other.arguments && content == other.content;
  }
};

struct StateValue {
  std::string name;                // grTexFilterMode(GR_TMU0)
  std::string text;                // minify = GR_TEXTUREFILTER_BILINEAR, ...
  std::vector<std::string> lines;  // for one that is long, such as a matrix: what to show in its place, in a fixed font

  auto operator<=>(const StateValue&) const = default;
};

// A table that is best seen as a graph, from 0 to 255.
struct Curve {
  std::string caption;
  std::vector<float> values;
};

// A part of the pipeline.
struct StateSection {
  struct Entry {
    size_t slot;
    std::string short_name;  // without what the section's title says
    bool is_rarely_used = false;
    std::optional<Curve> curve;
    std::vector<Color> colors;  // of a table that is best seen as those
  };

  std::string title;
  bool is_active = true;  // false if it has no effect on a draw
  std::vector<StateValue> formulas;
  std::vector<Entry> entries;
};

// In a texture that is bound.
struct TexelPlace {
  int unit = 0;
  Size level;
  Pixel at;
};

struct Stage {
  std::string name;
  std::string text;
  std::optional<Color> color;  // what came out of it
  std::optional<TexelPlace> texel;
  bool is_fault = false;  // of the title's
  bool is_of_vertex = false;
};

// A pixel's way through the pipeline.
struct FragmentWords {
  std::vector<Stage> stages;     // those that ran and had a say, up to the one that rejected it
  std::string_view rejected_by;  // "depth"; empty if it was written
  std::string_view rejecter;     // "the depth test"
  std::string reason;            // why it was rejected, or why it left the colour alone
};

// Takes vertices as one state does.
class VertexReader {
 public:
  virtual ~VertexReader() = default;

  virtual FieldSet fields_read() const = 0;
  // Of a call whose parameters are the fields of its vertices, in their order. They are in `storage`.
  virtual Vertices from_arguments(const Call& /*call*/, Buffer& /*storage*/) const { return {}; }
  virtual ScreenPosition position(const Vertices& vertices, size_t index) = 0;
};

struct TextureUnitFacts {
  std::string name;        // "TMU 0"
  uint32_t bytes = 0;      // of memory; 0 if it has that of unit 0
  uint32_t addresses = 0;  // after so many they wrap
};

// Each unit counts its downloads from 1, a level at a time, and knows them by that serial number.
struct DownloadCount {
  uint64_t total = 0;
  size_t resident = 0;
};
using SampledDownloads = std::array<uint64_t, kMaxTextureUnits>;

// The levels of one mipmap. It refers to the state that it came from.
struct StoredTexture {
  struct Level : TextureLevel {
    uint64_t serial = 0;  // of its last download, or 0 if there was none
    uint64_t looks = 0;   // changes whenever its image may have
    std::vector<ByteRange> intact;
    bool partly_overwritten = false;
  };
  struct ColorTable {
    std::string name;  // "The palette"
    bool is_loaded = false;
    std::span<const uint32_t> argb;
  };

  int unit = 0;
  uint32_t format = 0;              // of Vocabulary::texture_format
  std::vector<Level> levels;        // the largest first
  bool partly_overwritten = false;  // other textures have taken some of its bytes, or of its levels
  std::optional<ColorTable> table;
  bool is_in_pool = false;  // which is the memory of unit 0, and serves all

  int memory() const { return is_in_pool ? 0 : unit; }
  // How many bytes of memory are still its own.
  uint32_t intact_bytes() const;
  bool has_download(uint64_t serial) const;
};

// Pictures to take the place of a texture's.
struct TextureReplacement {
  std::vector<TextureImage> images;  // for some of its levels, the largest first
  std::map<int, Buffer> texels;      // of the levels that have been converted, as the Explainer numbers them
  bool is_used = false;
};
using TextureReplacements = std::map<uint64_t, TextureReplacement>;  // by SampledTexture::fingerprint

struct Vocabulary {
  const ValueType& texture_format;
  std::string_view clip_setter;
  // Edits, as StateChange parses them. The second may be several, with spaces between them.
  std::string_view example_edit;
  std::string_view no_culling;
  std::string_view renderer;      // "software Voodoo"
  std::string_view pixel_access;  // what calls of Kind::kLfb work on: "LFB"
  std::string_view aux;           // what PixelValue::aux is called
  int32_t least_depth = 0;        // what a 0 in the depth buffer stands for
  bool has_chroma_key = true;
  // Or else a texture has a number that the title chose, which takes the place of its address.
  bool has_texture_addresses = true;
  // Whether a primitive can take several calls, and a call play others. Only a Gpu can then count triangles.
  bool groups_calls = false;
};

class Explainer {
 public:
  virtual const Vocabulary& vocabulary() const = 0;

  // States of one API and one board have the same slots, in the same order.
  virtual void list_slots(const GpuState& state, std::vector<StateSlot>& slots) const = 0;
  // Only those that the last call can have changed. Returns false if that takes all.
  virtual bool list_slots_set_by(const Call& call, const GpuState& state, std::vector<StateSlot>& slots) const = 0;
  // Which slots of a state that has just opened its window hold what the title set before that.
  virtual std::vector<bool> slots_from_before_opening(const GpuState& state) const = 0;
  // One for each slot: as they are, and as they were when the window opened with the defaults.
  virtual std::vector<StateValue> values(const GpuState& state) const = 0;
  virtual std::vector<StateValue> default_values(const GpuState& state) const = 0;
  // What the state makes of a pixel, step by step: {"rgb", "texture * iterated"}.
  virtual std::vector<StateValue> formulas(const GpuState& state) const = 0;
  // In the order of the pipeline. `last_call` is the one that led to the state.
  virtual std::vector<StateSection> sections(const GpuState& state, const Signature& last_call) const = 0;
  // Of "the fog table" and the like, those that differ. Colour buffers do not count.
  virtual std::vector<std::string> differing_memory(const GpuState& a, const GpuState& b) const = 0;

  // For each float of a list that a call takes, the constant that it stands for, if any. It may give fewer.
  virtual std::vector<std::string_view> constants_in(const ValueType& /*list*/, Bytes /*floats*/) const { return {}; }
  // Whether a primitive has begun that further calls have to end.
  virtual bool is_within_primitive(const GpuState& /*state*/) const { return false; }

  virtual FragmentWords explain(const Fragment& fragment) const = 0;
  virtual std::unique_ptr<VertexReader> read_vertices(const GpuState& state) const = 0;

  virtual std::vector<TextureUnitFacts> texture_units(const GpuState& state) const = 0;
  // Those of which at least a row is left, by unit and address.
  virtual std::vector<StoredTexture> resident_textures(const GpuState& state) const = 0;
  // What the units sample, whether or not it was downloaded in that shape.
  virtual std::vector<StoredTexture> bound_textures(const GpuState& state) const = 0;
  // The serial of the largest level of each of those, or 0.
  virtual SampledDownloads sampled_downloads(const GpuState& state) const = 0;
  // Zeros for a unit that the board lacks.
  virtual DownloadCount count_downloads(const GpuState& state, int unit) const = 0;
  virtual std::vector<uint64_t> resident_serials(const GpuState& state, int unit) const = 0;

  virtual std::unique_ptr<RuleChecker> check_rules(const GpuState& start) const = 0;

  // A C99 program that makes the calls of one frame, and the synthetic ones before them, on any driver. It needs no
  // header of the API's, and holds no text from the trace.
  virtual std::string frame_as_c_program(const Header& header, uint64_t frame, const CallSource& calls) const = 0;

  // For each texture that the next draw on `original` samples: the synthetic downloads that give `copy`, which has made
  // the same calls and some of these, the texels of its replacement, or else those of the original.
  virtual void replace_textures(const GpuState& original, const GpuState& copy, TextureReplacements& replacements,
                                const CallSink& sink) const = 0;

 protected:
  ~Explainer() = default;
};

// It is in replayer/apis.cpp.
const Explainer& explainer(Api api);

}  // namespace glidetrace
