#include <gain.glsl>

uniform sampler2D picture;
out vec4 color;

void main()
{
#if TINTED
  color = vec4(tint * gain(), texture(picture, vec2(0.5)).a);
#endif
}
