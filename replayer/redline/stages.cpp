#include "replayer/redline/stages.h"

#include "replayer/analysis/comparison_words.h"

namespace glidetrace::redline {
namespace {

template <class Enumeration>
std::string name_of(Type type, Enumeration value) {
  return std::string(spelling(type, uint32_t(value)));
}

Relation relation_of(DepthMode mode) { return mode == DepthMode::kAlways ? Relation::kAlways : Relation(mode); }

// Each adds its stages, and returns whether the pixel goes on.
class StageList {
 public:
  explicit StageList(const VeriteFragment& fragment)
      : fragment_(fragment), p_(*fragment.pipeline), story_(fragment.story) {}

  FragmentWords words() && {
    if (test() && texture() && shade()) write();
    return std::move(words_);
  }

 private:
  void add(std::string name, std::string text, std::optional<Color> color = std::nullopt) {
    words_.stages.push_back({std::move(name), std::move(text), color});
  }

  bool passes(Rejection stage, std::string_view word, std::string_view rejecter, std::string reason) {
    if (story_.rejection != stage) return true;
    words_.rejected_by = word;
    words_.rejecter = rejecter;
    words_.reason = std::move(reason);
    return false;
  }

  bool test() {
    if (p_.pattern)
      add("pattern", fmt::format("{:#010x} has a {} here", p_.pattern->bits, story_.is_background ? 0 : 1));
    if (!passes(Rejection::kPattern, "pattern", "the pattern", "Its bit of the pattern is 0.")) return false;
    if (!p_.uses_depths()) return true;
    const Relation relation = relation_of(p_.depth_mode);
    add("z", comparison_text(relation, story_.depth, story_.stored_depth, story_.rejection != Rejection::kDepth));
    return passes(Rejection::kDepth, "depth", "the Z test",
                  failed_comparison(relation, fmt::format("Its Z {}", story_.depth),
                                    fmt::format("the stored {}", story_.stored_depth), ""));
  }

  bool texture() {
    if (story_.lender) return true;
    if (p_.function != SourceFunction::kReplace) add(story_.is_background ? "background" : "color", "", story_.vertex);
    if (!p_.is_textured()) return true;
    const Sample& sample = story_.sample;
    add("texel",
        fmt::format("{:.2f}, {:.2f} of {} at {:#x}, {}; the nearest is {:#x}", sample.place[0], sample.place[1],
                    name_of(Type::kFormat, p_.source.format), p_.source.base,
                    p_.source.is_bilinear ? "bilinear" : "point", sample.texel),
        sample.color);
    if (fragment_.source != Fragment::Source::kLfb)
      words_.stages.back().texel = {0, fragment_.texture_size, sample.nearest};
    const std::optional<ChromaKey>& key = p_.source.key;
    if (!key) return true;
    add("chroma key", fmt::format("{:#x} under the mask {:#x} {}", key->color, key->mask,
                                  story_.rejection == Rejection::kChromaKey ? "matches" : "does not match"));
    return passes(Rejection::kChromaKey, "chroma", "the chroma key",
                  fmt::format("Its texel {:#x} has the key colour.", sample.texel));
  }

  bool shade() {
    if (p_.is_textured()) add("source", name_of(Type::kSourceFunction, p_.function), story_.source);
    if (const std::optional<int> least = p_.alpha_threshold) {
      add("alpha", comparison_text(Relation::kGreater, story_.source.a, *least, story_.rejection != Rejection::kAlpha));
      const std::string reason = failed_comparison(Relation::kGreater, fmt::format("Its alpha {}", story_.source.a),
                                                   fmt::format("the threshold {}", *least), "");
      if (!passes(Rejection::kAlpha, "alpha", "transparent reject", reason)) return false;
    }
    if (p_.adds_specular) add("specular", fmt::format("adds {:06x}", story_.specular.argb()), story_.lit);
    if (p_.fog) add("fog", fmt::format("f = {}, toward {:06x}", story_.fog, p_.fog->argb() & 0xFFFFFF), story_.fogged);
    return true;
  }

  void write() {
    if (const std::optional<Blend>& blend = p_.blend) {
      add("destination", blend->constant ? "VL_SetDstColorARGB" : "", story_.destination);
      const std::string second = name_of(Type::kDestinationFactor, blend->destination);
      add("blend",
          fmt::format("{}, {}", name_of(Type::kFactor, blend->source),
                      second.empty() ? name_of(Type::kFactor, blend->destination) : second),
          story_.blended);
    }
    if (const std::optional<Pixel>& lender = story_.lender)
      add("neighbour", fmt::format("{},{}", lender->x, lender->y), story_.blended);
    if (fragment_.span.coverage < 255) add("coverage", fmt::format("{}/255", fragment_.span.coverage), story_.covered);
    add(p_.dither_offset ? "dither" : "pack",
        fmt::format("{:#x} in {}", story_.packed, name_of(Type::kFormat, p_.target.format)),
        unpack(p_.channels, story_.packed));
    if (p_.stores_as_it_is()) return;
    add("ALU",
        fmt::format("{} under the mask {:#x} gives {:#x}", name_of(Type::kAluMode, p_.alu), p_.plane_mask,
                    story_.written),
        unpack(p_.channels, story_.written));
    if (story_.written == story_.stored && story_.packed != story_.stored)
      words_.reason = "The ALU mode or the plane mask keeps the old pixel.";
  }

  const VeriteFragment& fragment_;
  const Pipeline& p_;
  const PixelStory& story_;
  FragmentWords words_;
};

}  // namespace

FragmentWords explain_fragment(const VeriteFragment& fragment) {
  return fragment.pipeline != nullptr ? StageList(fragment).words() : FragmentWords();
}

}  // namespace glidetrace::redline
