#ifndef FJORD_SCENE_H
#define FJORD_SCENE_H

void draw_scene(int frame);

#endif
