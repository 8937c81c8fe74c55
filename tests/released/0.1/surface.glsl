in vec2 position;

void main()
{
  gl_Position = vec4(position * SCALE, 0, 1);
}
