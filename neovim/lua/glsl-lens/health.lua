-- :checkhealth glsl-lens

local server = require('glsl-lens.server')

local M = {}

local function check_binary()
  local command = vim.lsp.config[server.NAME].cmd
  if type(command) ~= 'table' then
    return vim.health.info('`cmd` is a function, so the binary is not checked')
  end
  if vim.fn.executable(command[1]) == 0 then
    return vim.health.error(('`%s` is not found'):format(command[1]), {
      'Install glsl-lens and put it on your PATH, or',
      "name it: vim.lsp.config('glsl_lens', { cmd = { '/path/to/glsl-lens', 'lsp' } })",
    })
  end
  local run = vim.system({ command[1], '--version' }, { text = true }):wait(5000)
  if run.code == 0 then
    vim.health.ok(('%s at %s'):format(vim.trim(run.stdout), vim.fn.exepath(command[1])))
  else
    vim.health.error(('`%s --version` fails: %s'):format(command[1], vim.trim(run.stderr or '')))
  end
end

local function check_clients()
  if not vim.lsp.is_enabled(server.NAME) then
    vim.health.warn('the server is not enabled', "Call vim.lsp.enable('glsl_lens').")
  end
  local clients = vim.lsp.get_clients({ name = server.NAME })
  if #clients == 0 then
    vim.health.info('no server runs; one starts when you open a shader')
  end
  for _, client in ipairs(clients) do
    vim.health.ok('a server runs for ' .. (client.root_dir or 'single files'))
    for buffer in pairs(client.attached_buffers) do
      local arguments = { { uri = vim.uri_from_bufnr(buffer) } }
      local params = { command = 'glsl-lens.assumptions', arguments = arguments }
      local response = client:request_sync('workspace/executeCommand', params, 5000, buffer)
      local label = vim.tbl_get(response or {}, 'result', 'label') or 'no answer'
      vim.health.info(('%s: %s'):format(vim.fn.bufname(buffer), label))
    end
  end
end

function M.check()
  vim.health.start('glsl-lens')
  if vim.fn.has('nvim-0.11.2') == 0 then
    return vim.health.error('Neovim 0.11.2 or later is needed')
  end
  check_binary()
  check_clients()
end

return M
