uniform vec3 tint;
