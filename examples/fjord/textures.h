#ifndef FJORD_TEXTURES_H
#define FJORD_TEXTURES_H

#include "board.h"

typedef enum { kRock, kWater, kPine, kSun, kTextureCount } Texture;

void load_textures(void);
void use_texture(Texture texture);
void free_textures(void);

/* Smooth, from 0 to 1, and the same again after `period` in either direction. */
float noise(float x, float y, int period);

#endif
