-- :GlslDoc

local server = require('glsl-lens.server')

local M = {}

local MAX_HITS = 20

---@param name string
---@param markdown string
local function open(name, markdown)
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, vim.split(markdown, '\n'))
  vim.b[buffer].glsl_doc = name
  local window = vim.iter(vim.api.nvim_tabpage_list_wins(0)):find(function(it)
    return vim.b[vim.api.nvim_win_get_buf(it)].glsl_doc ~= nil
  end)
  if window then
    vim.api.nvim_set_current_win(window)
    vim.api.nvim_set_current_buf(buffer)
  else
    vim.api.nvim_open_win(buffer, true, { split = 'above' })
  end
  vim.bo.filetype, vim.bo.bufhidden, vim.bo.modifiable = 'markdown', 'wipe', false
  vim.bo.keywordprg = ':GlslDoc'
  vim.wo[0][0].linebreak, vim.wo[0][0].conceallevel = true, 2
  vim.keymap.set('n', 'q', '<Cmd>quit<CR>', { buffer = buffer })
end

--- Shows the page of this name, or else lets the user pick from a search for these words.
---@param words string
function M.show(words)
  server.report_failure(function()
    local page = server.execute('reference', { name = words })
    if page then
      return open(words, page.markdown)
    end
    local hits = server.execute('searchReference', { query = words })
    if #hits == 0 then
      error(('the reference has nothing on "%s"'):format(words), 0)
    end
    vim.ui.select(vim.list_slice(hits, 1, MAX_HITS), {
      prompt = 'GLSL reference',
      format_item = function(hit)
        return hit.name .. ': ' .. hit.summary
      end,
    }, function(hit)
      if hit then
        M.show(hit.name)
      end
    end)
  end)
end

---@param typed string
---@return string[]
function M.complete(typed)
  local ok, all = pcall(server.execute, 'searchReference', { query = '' })
  local names = vim.tbl_map(function(hit) return hit.name end, ok and all or {})
  return vim.tbl_filter(function(name) return vim.startswith(name:lower(), typed:lower()) end, names)
end

return M
