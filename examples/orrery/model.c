#include "model.h"

#include <math.h>

enum { kBall = 1, kRod, kRing, kTable, kOrbits, kMoon, kOrrery, kFirstPlanet }; /* objects */
enum { kYear = 1, kMonth };                                                     /* tags */
enum { kBrass = 1, kSun, kVarnish, kChalk, kFirstPaint };                       /* materials */
enum { kSunlight = 1, kLamp };                                                  /* lights */
enum { kInlay = 1 };                                                            /* textures */
enum { kSides = 24, kInlaySide = 128 };

static const float kPi = 3.14159265f, kSunHeight = 2.2f, kTableRadius = 7.5f;

static const struct Planet {
  const char* name;
  float distance, radius;
  int start, speed; /* tenths of a degree, and those a day */
  float color[3];
  Boolean has_moon, has_ring;
} kPlanets[kPlanetCount] = {{"Ember", 1.9f, 0.3f, 1900, 41, {0.9f, 0.35f, 0.15f}, FALSE, FALSE},
                            {"Marine", 3.3f, 0.5f, 3050, 19, {0.15f, 0.45f, 0.95f}, TRUE, FALSE},
                            {"Moss", 4.7f, 0.42f, 1150, 11, {0.3f, 0.75f, 0.35f}, TRUE, FALSE},
                            {"Halo", 6.2f, 0.62f, 2200, 6, {0.9f, 0.75f, 0.5f}, FALSE, TRUE}};

static Angle angle_of(int planet, int day) {
  return (Angle)((kPlanets[planet].start + kPlanets[planet].speed * (day % 3600)) % 3600);
}

static void define_material(short index, const float color[3], float glow, float shininess) {
  const float r = color[0], g = color[1], b = color[2];
  const float diffuse[] = {DIFFUSE, r, g, b, AMBIENT, r, g, b, LMNULL};
  const float shine[] = {SPECULAR, 0.7f,     0.7f,     0.6f,     SHININESS, shininess,
                         EMISSION, glow * r, glow * g, glow * b, LMNULL};
  lmdef(DEFMATERIAL, index, 0, diffuse);
  lmdef(DEFMATERIAL, index, 0, shine);
}

static void define_lighting(void) {
  lmdef(DEFLMODEL, 1, 0, (float[]){AMBIENT, 0.2f, 0.2f, 0.25f, LMNULL});
  lmdef(DEFLIGHT, kSunlight, 0, (float[]){LCOLOR, 1, 0.9f, 0.7f, POSITION, 0, kSunHeight, 0, 1, LMNULL});
  lmdef(DEFLIGHT, kLamp, 0, (float[]){LCOLOR, 0.45f, 0.45f, 0.55f, POSITION, -1, 2, 3, 0, LMNULL});
  define_material(kBrass, (float[]){0.8f, 0.58f, 0.2f}, 0, 20);
  define_material(kSun, (float[]){1, 0.7f, 0.2f}, 0.65f, 8);
  define_material(kVarnish, (float[]){1, 1, 1}, 0, 0);
  define_material(kChalk, (float[]){0.8f, 0.8f, 0.8f}, 0, 4);
  for (int i = 0; i < kPlanetCount; ++i) define_material((short)(kFirstPaint + i), kPlanets[i].color, 0, 30);
}

/* A star of sixteen points in two woods, with their grain. */
static void define_inlay(void) {
  static unsigned int texels[kInlaySide][kInlaySide];
  for (int t = 0; t < kInlaySide; ++t) {
    for (int s = 0; s < kInlaySide; ++s) {
      const float x = (2.0f * s + 1) / kInlaySide - 1, y = (2.0f * t + 1) / kInlaySide - 1, radius = hypotf(x, y);
      const float point = 0.45f + 0.4f * fabsf(fmodf((atan2f(y, x) + kPi) * 16 / kPi, 2) - 1);
      const float pale = fminf(fmaxf(fmaxf(point - radius, radius - 0.92f) * 20 + 0.5f, 0), 1);
      const float level = (0.45f + 0.5f * pale) * (0.93f + 0.07f * sinf(70 * y + 3 * sinf(7 * x)));
      texels[t][s] =
          0xFF000000 | (unsigned)(105 * level) << 16 | (unsigned)(160 * level) << 8 | (unsigned)(235 * level);
    }
  }
  texdef2d(kInlay, 4, kInlaySide, kInlaySide, texels[0], 0,
           (float[]){TX_MINFILTER, TX_BILINEAR, TX_MAGFILTER, TX_BILINEAR, TX_NULL});
  tevdef(1, 0, (float[]){TV_MODULATE, TV_NULL});
}

/* A strip around the y axis between two circles, each a radius, a height, and the same two of its normal. */
static void band(const float first[4], const float second[4], int sides, Boolean is_textured) {
  bgntmesh();
  for (int i = 0; i < 2 * (sides + 1); ++i) {
    const float* circle = i % 2 == 0 ? first : second;
    const float angle = 2 * kPi * (i / 2 % sides) / sides, x = sinf(angle), z = cosf(angle);
    const float inlay = circle[0] / kTableRadius / 2;
    if (is_textured) t2f((float[]){0.5f + x * inlay, 0.5f + z * inlay});
    n3f((float[]){x * circle[2], circle[3], z * circle[2]});
    v3f((float[]){x * circle[0], circle[1], z * circle[0]});
  }
  endtmesh();
}

static void define_shapes(void) {
  makeobj(kBall);
  for (int i = 0; i < kSides / 2; ++i) {
    const float from = 2 * kPi * i / kSides, to = 2 * kPi * (i + 1) / kSides;
    band((float[]){sinf(from), cosf(from), sinf(from), cosf(from)}, (float[]){sinf(to), cosf(to), sinf(to), cosf(to)},
         kSides, FALSE);
  }
  closeobj();

  makeobj(kRod);
  band((float[]){1, 1, 1, 0}, (float[]){1, 0, 1, 0}, kSides / 2, FALSE);
  closeobj();

  makeobj(kRing);
  band((float[]){1.35f, 0, 0, 1}, (float[]){1.9f, 0, 0, 1}, 2 * kSides, FALSE);
  closeobj();

  makeobj(kTable);
  lmbind(MATERIAL, kVarnish);
  texbind(TX_TEXTURE_0, kInlay);
  for (int i = 0; i < 6; ++i)
    band((float[]){kTableRadius * i / 6, 0, 0, 1}, (float[]){kTableRadius * (i + 1) / 6, 0, 0, 1}, 2 * kSides, TRUE);
  texbind(TX_TEXTURE_0, 0);
  lmbind(MATERIAL, kBrass);
  band((float[]){kTableRadius, 0, 0.7f, 0.7f}, (float[]){kTableRadius, -0.4f, 1, 0}, 2 * kSides, FALSE);
  closeobj();

  makeobj(kOrbits);
  lmbind(MATERIAL, 0);
  RGBcolor(110, 125, 170);
  pushmatrix();
  translate(0, kSunHeight, 0);
  rotate(900, 'x');
  for (int i = 0; i < kPlanetCount; ++i) circ(0, 0, kPlanets[i].distance);
  popmatrix();
  closeobj();
}

static void call_scaled(Object shape, short material, float width, float height) {
  lmbind(MATERIAL, material);
  pushmatrix();
  scale(width, height, width);
  callobj(shape);
  popmatrix();
}

static void define_planet(int index) {
  const struct Planet* planet = &kPlanets[index];
  const float arm_height = 1.1f - 0.25f * index;
  makeobj(kFirstPlanet + index);
  pushmatrix();
  maketag(kYear);
  rotate(0, 'y');
  translate(0, arm_height, 0);
  pushmatrix();
  rotate(-900, 'z');
  call_scaled(kRod, kBrass, 0.05f, planet->distance);
  popmatrix();
  translate(planet->distance, 0, 0);
  call_scaled(kBall, kBrass, 0.1f, 0.1f);
  call_scaled(kRod, kBrass, 0.04f, kSunHeight - arm_height);
  translate(0, kSunHeight - arm_height, 0);
  call_scaled(kBall, (short)(kFirstPaint + index), planet->radius, planet->radius);
  rotate(220, 'x');
  if (planet->has_ring) call_scaled(kRing, kChalk, planet->radius, planet->radius);
  if (planet->has_moon) callobj(kMoon);
  popmatrix();
  closeobj();
}

void define_model(void) {
  define_lighting();
  define_inlay();
  define_shapes();
  for (int i = 0; i < kPlanetCount; ++i) define_planet(i);

  makeobj(kMoon);
  maketag(kMonth);
  rotate(0, 'y');
  translate(0.8f, 0, 0);
  call_scaled(kBall, kChalk, 0.12f, 0.12f);
  closeobj();

  makeobj(kOrrery);
  lmbind(LIGHT0, kSunlight);
  callobj(kTable);
  call_scaled(kRod, kBrass, 0.16f, kSunHeight);
  call_scaled(kBall, kBrass, 0.8f, 0.25f);
  pushmatrix();
  translate(0, kSunHeight, 0);
  call_scaled(kBall, kSun, 0.95f, 0.95f);
  popmatrix();
  for (int i = 0; i < kPlanetCount; ++i) callobj(kFirstPlanet + i);
  closeobj();

  lmbind(LMODEL, 1);
  lmbind(LIGHT1, kLamp);
  tevbind(TV_ENV0, 1);
  nmode(NNORMALIZE);
}

static void set_rotation(Object object, Tag tag, Angle angle) {
  editobj(object);
  objreplace(tag);
  rotate(angle, 'y');
  closeobj();
}

void turn_model(int day) {
  for (int i = 0; i < kPlanetCount; ++i) set_rotation(kFirstPlanet + i, kYear, angle_of(i, day));
  set_rotation(kMoon, kMonth, (Angle)(day % 40 * 90));
}

void draw_model(Boolean with_orbits) {
  if (with_orbits) callobj(kOrbits);
  callobj(kOrrery);
  lmbind(MATERIAL, 0);
}

const char* planet_name(int planet) { return kPlanets[planet].name; }

void locate_planet(int planet, int day, float place[3]) {
  const float angle = angle_of(planet, day) * kPi / 1800;
  place[0] = kPlanets[planet].distance * cosf(angle);
  place[1] = kSunHeight + kPlanets[planet].radius + 0.2f;
  place[2] = -kPlanets[planet].distance * sinf(angle);
}
