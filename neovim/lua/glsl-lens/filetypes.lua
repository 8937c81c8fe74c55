-- Which buffers hold GLSL.

local M = {}

--- The languages whose strings may hold GLSL.
M.hosts = {
  'c', 'cpp', 'html', 'javascript', 'javascriptreact', 'python', 'rust', 'typescript',
  'typescriptreact',
}

-- Suffixes that only shaders have. Neovim knows some of them, and none in capitals.
local OWN_SUFFIXES = {
  'glsl', 'essl', 'glslinc', 'glslv', 'glslf', 'glslg', 'vert', 'vertex', 'vshader', 'frag',
  'fragment', 'fshader', 'geom', 'gshader', 'tesc', 'tese', 'rgen', 'rint', 'rahit', 'rchit',
  'rmiss', 'rcall',
}

-- Suffixes that F#, Forth, the C shell and others have too.
local SHARED_SUFFIXES = {
  'vs', 'fs', 'gs', 'vp', 'fp', 'vsh', 'fsh', 'gsh', 'csh', 'tcs', 'tes', 'comp', 'mesh', 'task',
  'inc', 'shader',
}

local GLSL_SIGNS = {
  '^%s*#%s*version%s+%d', '%f[%w_]gl_%u', '%f[%w_]vec[234]%s*%(', '^%s*uniform%s+%w',
  '^%s*varying%s+%w', '^%s*"ISFVSN"',
}

local EMBEDDING_SIGNS = {
  '/%*%s*glsl%s*%*/', 'glsl`', 'glslify`', 'vert`', 'frag`', 'x%-shader/', 'R"glsl%(', 'R"GLSL%(',
  '#version%s+%d', 'language=GLSL', 'vulkano_shaders',
}

---@param buffer integer
---@param patterns string[]
---@param line_count integer
---@return boolean
local function has_line(buffer, patterns, line_count)
  for _, line in ipairs(vim.api.nvim_buf_get_lines(buffer, 0, line_count, false)) do
    for _, pattern in ipairs(patterns) do
      if line:find(pattern) then
        return true
      end
    end
  end
  return false
end

---@param buffer integer
---@return boolean
function M.holds_glsl(buffer)
  return vim.bo[buffer].filetype == 'glsl' or has_line(buffer, EMBEDDING_SIGNS, 20000)
end

---@param buffer? integer
---@return string?
local function by_content(_, buffer)
  return buffer and has_line(buffer, GLSL_SIGNS, 300) and 'glsl' or nil
end

function M.register()
  local extension, pattern = {}, {}
  for _, suffix in ipairs(OWN_SUFFIXES) do
    extension[suffix], extension[suffix:upper()] = 'glsl', 'glsl'
  end
  -- Patterns are tried before suffixes, and one that answers nothing leaves the choice to Neovim.
  for _, suffix in ipairs(SHARED_SUFFIXES) do
    pattern['.*%.' .. suffix], pattern['.*%.' .. suffix:upper()] = by_content, by_content
  end
  vim.filetype.add({ extension = extension, pattern = pattern })
end

return M
