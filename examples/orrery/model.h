/* The orrery as IRIS GL objects. They are compiled once, and only their rotations are edited afterwards. */
#ifndef ORRERY_MODEL_H
#define ORRERY_MODEL_H

#include <gl/gl.h>

enum { kPlanetCount = 4 };

/* It needs a window in RGB mode. */
void define_model(void);
void turn_model(int day);
void draw_model(Boolean with_orbits);
const char* planet_name(int planet);
/* Where the top of a planet is. */
void locate_planet(int planet, int day, float place[3]);

#endif
