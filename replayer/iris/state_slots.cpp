#include "replayer/iris/state_slots.h"

#include <xxhash.h>

namespace glidetrace::iris {
namespace {

// Of values that have no padding.
template <class... Values>
uint64_t hash_of_values(const Values&... values) {
  uint64_t hash = 0;
  ((hash = XXH3_64bits_withSeed(&values, sizeof values, hash)), ...);
  return hash;
}

template <class T>
uint64_t hash_of_items(std::span<const T> items) {
  return items.empty() ? 0 : XXH3_64bits(items.data(), items.size_bytes());
}

template <class T>
uint64_t hash_of_definition(const std::map<int32_t, T>& definitions, int32_t index) {
  const T* definition = find_in(definitions, index);
  return definition != nullptr ? hash_of_values(*definition) : 0;
}

class SlotList {
 public:
  SlotList(const Machine& machine, std::vector<StateSlot>& slots)
      : machine_(machine), modes_(window_of(machine).modes), slots_(slots) {
    slots.clear();
  }

  void all() const {
    window();
    for (const Setter& each : kSetters) setter(each);
    index();
    rgba();
    writemasks();
    changeable(Function::frontbuffer, modes_.pen().draws_front);
    changeable(Function::backbuffer, modes_.pen().draws_back);
    current_normal();
    texture_place();
    character_position();
    matrix_mode();
    for (const MatrixMode key : kMatrixKeys) matrix(key), stack(key);
    for (size_t i = 0; i < modes_.clip_planes.size(); ++i)
      add(Function::clipplane, 1, {i, modes_.clip_planes[i].is_on}, hash_of_values(modes_.clip_planes[i].in_eye));
    lighting();
    const Fog& fog = modes_.fog;
    add(Function::fogvertex, 0, {fog.is_on, fog.formula, fog.density, fog.start, fog.end}, hash_of_values(fog.color));
    texturing();
    add(Function::pixmode, 0, {}, hash_of_values(modes_.pixel_modes));
    add(Function::setnurbsproperty, 0, {}, hash_of_values(modes_.nurbs));
    add(Function::pushviewport, 0, {modes_.viewports.items().size()});
    add(Function::pushattributes, 0, {modes_.attributes.items().size()});
    add(Function::gammaramp, 0, {}, hash_of_values(machine_.maps.gamma));
    add(Function::setmap, 0, {machine_.maps.small_map});
    color_maps(std::nullopt);
  }

  // Returns false if that takes all.
  bool set_by(Function function) const {
    using enum Function;
    switch (function) {
      case color: index().is_target = true; return true;
      case RGBcolor:
      case cpack:
      case c4f:
        rgba();
        if (colors_go_to_material()) material();
        slots_.back().is_target = true;
        return true;
      case n3f: current_normal().is_target = true; return true;
      case t2f: texture_place().is_target = true; return true;
      case cmov: character_position().is_target = true; return true;
      case writemask:
      case RGBwritemask:
      case wmpack: return writemasks(), true;
      case translate:
      case scale:
      case rotate:
      case rot:
      case lookat:
      case polarview:
      case multmatrix: matrix(current_key()).is_target = true; return true;
      case pushmatrix:
        for (const MatrixMode key : kMatrixKeys) stack(key);
        return true;
      case popmatrix: return matrix(current_key()), stack(current_key()), true;
      case loadmatrix: return matrices(current_key()), true;
      case perspective:
      case Function::window:
      case ortho:
      case ortho2:
        return matrices(current_key() == MatrixMode::kMVIEWING && !modes_.transforms.is_single()
                            ? MatrixMode::kMPROJECTION
                            : current_key()),
               true;
      case lmdef:
      case lmbind: return lighting(), true;
      case texbind:
      case tevbind:
      case texgen: return texturing(), true;
      case mapcolor: return color_maps(modes_.layer()), true;
      case loadname:
      case pushname:
      case popname:
      case passthrough:
      case xfpt: return true;
      case drawmode: return false;
      case viewport: setter(*find_setter(scrmask)).is_target = true; break;
      default: break;
    }
    const Setter* own = find_setter(function);
    if (own != nullptr) setter(*own).is_target = true;
    return own != nullptr;
  }

 private:
  StateSlot& add(Function function, uint8_t key_count, std::initializer_list<Word> arguments,
                 uint64_t content = 0) const {
    StateSlot& slot = slots_.emplace_back(StateSlot{&signature_of(function), key_count});
    std::ranges::transform(arguments, slot.arguments.begin(), &Word::bits);
    slot.content = content;
    return slot;
  }

  // Those that Gpu::keep_settings() keeps.
  StateSlot& changeable(Function function, Word argument) const {
    StateSlot& slot = add(function, 0, {argument});
    slot.is_changeable = true;
    return slot;
  }

  StateSlot& setter(const Setter& own) const {
    StateSlot& slot = changeable(own.function, 0);
    std::memcpy(slot.arguments.data(), own.in(modes_.settings).data(), own.size);
    return slot;
  }

  void window() const {
    const Window& own = window_of(machine_);
    add(Function::winopen, 0, {own.id, own.x, own.y, own.size.width, own.size.height});
    const auto configuration = [&](Function function, const Configuration& its) {
      add(function, 0,
          {its.is_rgb, its.is_multimap, its.is_double[0], its.is_double[1], its.is_double[2], its.is_double[3],
           its.overlay_planes, its.underlay_planes, its.stencil_planes, its.accumulation_planes});
    };
    configuration(Function::gconfig, own.configuration);
    configuration(Function::getdisplaymode, own.wanted);
  }

  StateSlot& index() const { return changeable(Function::color, std::lrint(modes_.pen().index)); }

  void rgba() const {
    uint32_t packed = 0;
    for (size_t i = 0; i < 4; ++i) packed |= uint32_t(within(modes_.pen().rgba[i], 0.0F, 255.0F)) << 8 * i;
    changeable(Function::cpack, packed);
  }

  void writemasks() const {
    changeable(Function::writemask, modes_.pen().index_mask);
    changeable(Function::wmpack, modes_.pen().rgba_mask);
  }

  StateSlot& current_normal() const {
    const auto [x, y, z] = modes_.next.normal;
    return add(Function::n3f, 0, {x, y, z});
  }

  StateSlot& texture_place() const {
    const auto [s, t, r, q] = modes_.next.texture_place;
    return add(Function::t2f, 0, {s, t, r, q});
  }

  // Without x, which draws move.
  StateSlot& character_position() const {
    const CharacterPosition& at = modes_.character_position;
    return add(Function::cmov, 0, {at.is_valid, at.y, at.z});
  }

  void matrix_mode() const { add(Function::mmode, 0, {modes_.transforms.mode}); }
  MatrixMode current_key() const {
    return modes_.transforms.is_single() ? MatrixMode::kMVIEWING : modes_.transforms.mode;
  }

  // MSINGLE has only the one.
  StateSlot& matrix(MatrixMode key) const {
    const bool is_idle = modes_.transforms.is_single() && key != MatrixMode::kMVIEWING;
    return add(Function::loadmatrix, 1, {key}, is_idle ? 0 : hash_of_values(stack_of(modes_.transforms, key).top));
  }

  void matrices(MatrixMode target) const {
    for (const MatrixMode key : kMatrixKeys) matrix(key).is_target = key == target;
  }

  void stack(MatrixMode key) const {
    add(Function::pushmatrix, 1, {key}, hash_of_items(stack_of(modes_.transforms, key).below.items()));
  }

  void material() const {
    const Lighting& own = modes_.lighting;
    add(Function::lmbind, 1, {LightingTarget::kMATERIAL, own.material_index},
        own.material_index != 0 ? hash_of_values(own.material) : 0);
  }

  bool colors_go_to_material() const {
    return modes_.settings.lmcolor.mode != ColorTarget::kLMC_COLOR && modes_.lighting.is_on();
  }

  void lighting() const {
    const Lighting& own = modes_.lighting;
    const Definitions& defined = machine_.definitions;
    material();
    add(Function::lmbind, 1, {LightingTarget::kBACKMATERIAL, own.back_material_index},
        hash_of_definition(defined.materials, own.back_material_index));
    for (size_t i = 0; i < own.lights.size(); ++i) {
      const auto& [number, under] = own.lights[i];
      add(Function::lmbind, 1, {size_t(LightingTarget::kLIGHT0) + i, number},
          number != 0 ? hash_of_values(hash_of_definition(defined.lights, number), under) : 0);
    }
    const LightingModel* model = find_in(defined.models, own.model_index);
    add(Function::lmbind, 1, {LightingTarget::kLMODEL, own.model_index},
        model != nullptr
            ? hash_of_values(model->ambient, model->attenuation, model->has_local_viewer, model->is_two_sided)
            : 0);
  }

  void texturing() const {
    const Texturing& own = modes_.texturing;
    const Texture* texture = find_in(machine_.definitions.textures, own.texture);
    add(Function::texbind, 0, {own.texture}, texture != nullptr ? hash_of_values(texture->hash, texture->sampling) : 0);
    add(Function::tevbind, 0, {own.environment},
        hash_of_definition(machine_.definitions.environments, own.environment));
    for (size_t axis = 0; axis < own.generators.size(); ++axis) {
      const Texturing::Generator& each = own.generators[axis];
      add(Function::texgen, 1, {axis, each.is_on, each.formula}, hash_of_values(each.given, each.in_eye));
    }
  }

  void color_maps(std::optional<Layer> target) const {
    const ColorMaps& maps = machine_.maps;
    uint64_t blinks = 0;
    for (const ColorMaps::Blink& each : maps.blinks)
      blinks = hash_of_values(blinks, each.layer, each.entry, each.rate, each.color);
    add(Function::blink, 0, {}, blinks);
    std::span<const uint32_t> rest = maps.entries;
    for (const Layer layer : {Layer::kNormal, Layer::kOverlay, Layer::kUnderlay, Layer::kPopUp, Layer::kCursor}) {
      const size_t size = ColorMaps::size_of(layer);
      add(Function::mapcolor, 1, {kFirstMapKey + uint32_t(layer)}, hash_of_items(rest.first(size))).is_target =
          layer == target;
      rest = rest.subspan(size);
    }
  }

  const Machine& machine_;
  const Modes& modes_;
  std::vector<StateSlot>& slots_;
};

}  // namespace

const Window& window_of(const Machine& machine) {
  if (machine.open) return *machine.window();
  static const Window kNone;
  return kNone;
}

const MatrixStack& stack_of(const Transforms& transforms, MatrixMode key) {
  return key == MatrixMode::kMPROJECTION ? transforms.projection
         : key == MatrixMode::kMTEXTURE  ? transforms.texture
                                         : transforms.view;
}

void list_state_slots(const Machine& machine, std::vector<StateSlot>& slots) { SlotList(machine, slots).all(); }

bool list_state_slots_set_by(const Call& call, const Machine& machine, std::vector<StateSlot>& slots) {
  return SlotList(machine, slots).set_by(base_of(call));
}

std::vector<bool> slots_unlike_defaults(const Machine& machine) {
  std::vector<StateSlot> defaults;
  std::vector<StateSlot> own;
  list_state_slots(Machine(machine.board), defaults);
  list_state_slots(machine, own);
  std::vector<bool> differs(own.size());
  for (size_t i = 0; i < own.size(); ++i) differs[i] = own[i] != defaults[i];
  return differs;
}

}  // namespace glidetrace::iris
