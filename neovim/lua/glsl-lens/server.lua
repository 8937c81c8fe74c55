-- Calls to the language server's commands.

local M = {}

M.NAME = 'glsl_lens'

local PATIENCE_MS = 5000

--- The server that has the buffer's unsaved text. It may still be starting.
---@return vim.lsp.Client
function M.attached()
  if not require('glsl-lens.filetypes').holds_glsl(0) then
    error('this buffer holds no GLSL; try :set filetype=glsl', 0)
  end
  local found
  vim.wait(PATIENCE_MS, function()
    found = vim.lsp.get_clients({ name = M.NAME, bufnr = 0 })[1]
    return found ~= nil
  end)
  return found or error('no server is attached; try :edit, or see :checkhealth glsl-lens', 0)
end

--- The buffer's server, or any that runs, or else a new one.
---@return vim.lsp.Client
local function client()
  local found = vim.lsp.get_clients({ name = M.NAME, bufnr = 0 })[1]
    or vim.lsp.get_clients({ name = M.NAME })[1]
  if not found then
    local config = vim.tbl_extend('force', vim.lsp.config[M.NAME], { root_dir = vim.fn.getcwd() })
    local id = vim.lsp.start(config, { attach = false, silent = true })
    found = id and vim.lsp.get_client_by_id(id)
  end
  if not (found and vim.wait(PATIENCE_MS, function() return found.initialized == true end)) then
    error('the server does not start; see :checkhealth glsl-lens', 0)
  end
  return found
end

--- Raises an error that is fit to show when there is no answer.
---@param command string
---@param argument table
---@return any
function M.execute(command, argument)
  local params = { command = 'glsl-lens.' .. command, arguments = { argument } }
  local response = client():request_sync('workspace/executeCommand', params, PATIENCE_MS, 0)
  if not response or response.err then
    error(response and response.err.message or 'the server does not answer', 0)
  end
  return response.result
end

--- Runs `work`, and shows its error as a message and not as a stack trace.
---@param work fun()
function M.report_failure(work)
  local ok, message = pcall(work)
  if not ok then
    vim.notify('glsl-lens: ' .. tostring(message), vim.log.levels.ERROR)
  end
end

return M
