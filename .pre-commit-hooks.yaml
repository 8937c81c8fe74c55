# These run the glsl-lens that is on PATH.
- id: glsl-lens-check
  name: glsl-lens check
  description: Report the errors in GLSL shaders
  entry: glsl-lens check
  language: system
  files: &shaders (?i)\.(glsl|vert|tesc|tese|geom|frag|comp|vsh|fsh|gsh|rgen|rint|rahit|rchit|rmiss|rcall)$
  require_serial: true
- id: glsl-lens-fmt
  name: glsl-lens fmt
  description: Format GLSL shaders
  entry: glsl-lens fmt
  language: system
  files: *shaders
