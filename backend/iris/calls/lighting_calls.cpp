// Materials, lights, lighting models and fog.
#include "backend/iris/calls/context.h"
#include "backend/iris/pixel/blend.h"
#include "format/iris/properties.h"

namespace glidetrace::iris {
namespace {

// Each returns false for a property that its kind lacks.
bool set_property(Material& material, LightingProperty name, const Vector4& values) {
  switch (name) {
    using enum LightingProperty;
    case kEMISSION: material.emission = first_three(values); break;
    case kAMBIENT: material.ambient = first_three(values); break;
    case kDIFFUSE: material.diffuse = first_three(values); break;
    case kSPECULAR: material.specular = first_three(values); break;
    case kCOLORINDEXES: material.indices = first_three(values); break;
    case kSHININESS: material.shininess = within(values[0], 0.0F, 128.0F); break;
    case kALPHA: material.alpha = values[0]; break;
    default: return false;
  }
  return true;
}

bool set_property(Light& light, LightingProperty name, const Vector4& values) {
  switch (name) {
    using enum LightingProperty;
    case kAMBIENT: light.ambient = first_three(values); break;
    case kLCOLOR: light.color = first_three(values); break;
    case kPOSITION: light.position = values; break;
    case kSPOTDIRECTION: light.spot_direction = first_three(values); break;
    case kSPOTLIGHT: light.spot_exponent = within(values[0], 0.0F, 128.0F), light.spot_degrees = values[1]; break;
    default: return false;
  }
  return true;
}

bool set_property(LightingModel& model, LightingProperty name, const Vector4& values) {
  switch (name) {
    using enum LightingProperty;
    case kAMBIENT: model.ambient = first_three(values); break;
    case kLOCALVIEWER: model.has_local_viewer = values[0] != 0; break;
    case kTWOSIDE: model.is_two_sided = values[0] != 0; break;
    case kATTENUATION: model.attenuation[0] = values[0], model.attenuation[1] = values[1]; break;
    case kATTENUATION2: model.attenuation[2] = values[0]; break;
    default: return false;
  }
  return true;
}

// What is bound changes with its definition.
void update_bound(Modes& modes, const Call& call, LightingProperty name, const Vector4& values) {
  const auto type = static_cast<Definition>(call.arguments[0]);
  const int32_t index = whole(call, 1);
  if (type == Definition::kDEFMATERIAL && modes.lighting.material_index == index)
    set_property(modes.lighting.material, name, values);
  for (Lighting::BoundLight& light : modes.lighting.lights) {
    if (type == Definition::kDEFLIGHT && light.index == index && name == LightingProperty::kPOSITION)
      light.under = modes.transforms.model_view();
  }
}

template <class T>
void define_lighting(const Context& context, const Call& call, T& definition) {
  const auto complain = [&](int32_t name) {
    context.misuses.add(Misuse::kBadValue, "it cannot take property {}", name);
  };
  const auto take = [&](int32_t name, const Vector4& values) {
    if (!set_property(definition, static_cast<LightingProperty>(name), values)) complain(name);
    for (Window& window : context.machine.windows)
      update_bound(window.modes, call, static_cast<LightingProperty>(name), values);
  };
  if (const auto unknown = for_each_property(Type::kLightingProperties, call.data[0], take)) complain(*unknown);
}

// One that is not defined unbinds the target.
void bind_lighting(const Context& context, LightingTarget target, int32_t index) {
  const Definitions& defined = context.machine.definitions;
  Lighting& lighting = context.modes().lighting;
  const auto checked = [&](const auto& definitions, std::string_view what) {
    return context.require_defined(definitions, index, what) ? index : 0;
  };
  if (target == LightingTarget::kMATERIAL) {
    lighting.material_index = checked(defined.materials, "material");
    lighting.material = lighting.material_index != 0 ? defined.materials.at(index) : Material();
  } else if (target == LightingTarget::kBACKMATERIAL) {
    lighting.back_material_index = checked(defined.materials, "material");
  } else if (target == LightingTarget::kLMODEL) {
    lighting.model_index = checked(defined.models, "lighting model");
  } else {
    lighting.lights[size_t(target) - size_t(LightingTarget::kLIGHT0)] = {checked(defined.lights, "light"),
                                                                         context.modes().transforms.model_view()};
  }
}

void set_fog(const Context& context, const Call& call) {
  Fog& fog = context.modes().fog;
  const auto mode = static_cast<FogMode>(call.arguments[0]);
  const size_t count = fog_value_count(mode);
  if (count == 0) fog.is_on = mode == FogMode::kFG_ON;
  if (count == 0 || !context.require_bytes(call, 0, count * sizeof(float))) return;
  const auto [first, second] = load<std::array<float, 2>>(call.data[0].data());
  fog = {.is_on = fog.is_on, .formula = mode, .color = load<Vector3>(&call.data[0][(count - 3) * sizeof(float)])};
  if (fog.is_linear()) fog.start = first, fog.end = second;
  if (!fog.is_linear()) fog.density = first;
}

}  // namespace

void set_color(Modes& modes, const Vector4& color) {
  using enum ColorTarget;
  const ColorTarget target = modes.settings.lmcolor.mode;
  if (target == kLMC_COLOR || !modes.lighting.is_on()) {
    for (size_t i = 0; i < 4; ++i) modes.pen().rgba[i] = float(to_level(color[i]));
    modes.next.normal_is_newer = false;
    return;
  }
  Material& material = modes.lighting.material;
  if (target == kLMC_EMISSION) material.emission = first_three(color);
  if (target == kLMC_SPECULAR) material.specular = first_three(color);
  if (target == kLMC_AMBIENT || target == kLMC_AD) material.ambient = first_three(color);
  if (target == kLMC_DIFFUSE || target == kLMC_AD) material.diffuse = first_three(color), material.alpha = color[3];
}

bool run_lighting_call(const Context& context, const Call& call) {
  Definitions& defined = context.machine.definitions;
  const int32_t index = whole(call, 1);
  switch (function_of(call)) {
    case Function::lmdef:
      if (!context.require_own_index(index)) break;
      switch (static_cast<Definition>(call.arguments[0])) {
        case Definition::kDEFMATERIAL: define_lighting(context, call, defined.materials[index]); break;
        case Definition::kDEFLIGHT: define_lighting(context, call, defined.lights[index]); break;
        case Definition::kDEFLMODEL: define_lighting(context, call, defined.models[index]); break;
      }
      break;
    case Function::lmbind: bind_lighting(context, static_cast<LightingTarget>(call.arguments[0]), index); break;
    case Function::fogvertex: set_fog(context, call); break;
    default: return false;
  }
  return true;
}

}  // namespace glidetrace::iris
