-- :GlslPreview

local server = require('glsl-lens.server')

local M = {}

---@param options { open: boolean } Whether to open the browser.
function M.start(options)
  server.report_failure(function()
    local client = server.attached()
    local position = vim.lsp.util.make_position_params(0, client.offset_encoding).position
    local argument = { uri = vim.uri_from_bufnr(0), position = position, open = false }
    local url = server.execute('preview', argument).url
    -- The values of the inspected pixel come as inlay hints.
    vim.lsp.inlay_hint.enable(true, { bufnr = 0 })
    vim.notify('GLSL preview: ' .. url)
    if options.open then
      local _, failure = vim.ui.open(url)
      if failure then
        error('cannot open a browser; go to ' .. url, 0)
      end
    end
  end)
end

return M
