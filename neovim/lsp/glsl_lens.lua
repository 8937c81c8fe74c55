-- The definition that `vim.lsp.enable('glsl_lens')` starts. Change it with `vim.lsp.config`.

local filetypes = require('glsl-lens.filetypes')

---@type vim.lsp.Config
return {
  cmd = { 'glsl-lens', 'lsp' },
  filetypes = vim.list_extend({ 'glsl' }, filetypes.hosts),
  -- Not calling `on_dir` leaves the buffer alone, so plain JavaScript or C++ starts no server.
  root_dir = function(buffer, on_dir)
    if filetypes.holds_glsl(buffer) then
      on_dir(vim.fs.root(buffer, 'glsl-lens.toml') or vim.fs.root(buffer, '.git'))
    end
  end,
}
