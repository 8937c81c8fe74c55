-- Uses the plug-in as a user does: by keys and commands, and by what then shows. See `run`.

local root = vim.fn.fnamemodify(debug.getinfo(1, 'S').source:sub(2), ':h:h:h')
vim.opt.runtimepath:prepend(root .. '/neovim')
vim.cmd.runtime('plugin/glsl-lens.lua')
vim.opt.completeopt = { 'menuone', 'noselect' }

local SHADER = {
  '#version 330',
  'out vec4 color;',
  'void main() {',
  '    /* é😀 */ vec2 uv = gl_FragCoord.xy;',
  '    color = vec4(1.0, 0.0, 0.0, uv.x);',
  '}',
}

local tests = {}

local function test(name, body)
  table.insert(tests, { name = name, body = body })
end

--- Hands control back to the editor, which then reads keys and draws as it does for a user.
local function wait_for(what, condition)
  local thread, deadline = coroutine.running(), vim.uv.now() + 30000
  repeat
    assert(vim.uv.now() < deadline, 'gave up waiting for ' .. what)
    vim.defer_fn(function() assert(coroutine.resume(thread)) end, 10)
    coroutine.yield()
  until condition()
end

local function assert_equal(actual, expected)
  assert(vim.deep_equal(actual, expected), vim.inspect(actual) .. ' ~= ' .. vim.inspect(expected))
end

local function keys(text)
  vim.g.typed = false
  vim.api.nvim_input(text .. '<Cmd>let g:typed = v:true<CR>')
  wait_for('the keys ' .. text, function() return vim.g.typed end)
end

local function text_of(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), '\n')
end

local function edit(name, lines)
  vim.fn.writefile(lines, name)
  vim.cmd.edit({ name, bang = true })
end

local function open(name, lines)
  edit(name, lines)
  wait_for('the server', function() return #vim.lsp.get_clients({ bufnr = 0 }) == 1 end)
end

local function hover()
  keys('K')
  local window
  wait_for('a hover', function()
    window = vim.b.lsp_floating_preview
    return window and vim.api.nvim_win_is_valid(window)
  end)
  local text = text_of(vim.api.nvim_win_get_buf(window))
  vim.api.nvim_win_close(window, true)
  return text
end

local function assert_has(text, part)
  assert(text:find(part, 1, true), ('no %q in:\n%s'):format(part, text))
end

vim.ui.select = function(items, _, choose) choose(items[1], 1) end

test(':GlslDoc opens a page, with no shader open', function()
  vim.cmd.GlslDoc('smoothstep')
  assert_has(text_of(0), 'edge0')
  vim.cmd.GlslDoc('cross product')
  assert_equal({ vim.b.glsl_doc, #vim.api.nvim_list_wins() }, { 'cross', 2 })
  keys('q')
  assert_equal(vim.fn.getcompletion('GlslDoc gl_FragCoo', 'cmdline'), { 'gl_FragCoord' })
end)

test('a shared suffix is GLSL only when the text is', function()
  edit('a.fs', SHADER)
  assert_equal(vim.bo.filetype, 'glsl')
  edit('A.FRAG', { '' })
  assert_equal(vim.bo.filetype, 'glsl')
  edit('b.fs', { 'let answer = 42' })
  assert_equal(vim.bo.filetype, 'fsharp')
end)

test('hover shows the page', function()
  open('hover.frag', SHADER)
  keys('/gl_FragCoord<CR>')
  assert_has(hover(), 'In this fragment shader (GLSL 3.30)')
end)

test('completion fits the stage', function()
  open('completion.frag', SHADER)
  keys('5Gogl_P<C-x><C-o>')
  wait_for('the menu', function() return vim.fn.pumvisible() == 1 end)
  local offered = vim.tbl_map(function(item) return item.word end, vim.fn.complete_info().items)
  keys('<Esc>')
  assert(vim.list_contains(offered, 'gl_PointCoord'), vim.inspect(offered))
  assert(not vim.list_contains(offered, 'gl_Position'), vim.inspect(offered))
end)

test('a slip is underlined, and its quick fix mends it', function()
  open('fix.frag', SHADER)
  keys('/Coord<CR>x')
  wait_for('a diagnostic', function() return #vim.diagnostic.get(0, { severity = 1 }) > 0 end)
  local found = vim.diagnostic.get(0, { severity = 1 })[1]
  assert_equal(vim.api.nvim_buf_get_text(0, found.lnum, found.col, found.end_lnum, found.end_col, {}), { 'gl_Fragoord' })
  keys('gra')
  wait_for('the fix', function() return #vim.diagnostic.get(0, { severity = 1 }) == 0 end)
  assert_equal(text_of(0), table.concat(SHADER, '\n'))
end)

test('only host files with GLSL in them get the server', function()
  edit('plain.js', { 'let a = 1' })
  local plain = vim.api.nvim_get_current_buf()
  open('scene.js', { 'let s = /* glsl */`', 'void main() { wrong; }`' })
  wait_for('a diagnostic', function() return #vim.diagnostic.get(0) > 0 end)
  assert_equal({ vim.diagnostic.get(0)[1].lnum, vim.lsp.get_clients({ bufnr = plain }) }, { 1, {} })
end)

test(':GlslPreview follows edits, and a click puts values in the editor', function()
  -- In a project of its own, so that the command comes while its server is starting.
  vim.fn.mkdir('project/.git', 'p')
  edit('project/preview.frag', SHADER)
  local url, pixels = nil, ''
  vim.ui.open = function(address) url = address end
  vim.cmd.GlslPreview()
  local page = vim.system({ 'python', root .. '/tests/neovim/page.py', assert(url, 'no page was opened') }, {
    stdin = true,
    stdout = function(_, printed) pixels = pixels .. (printed or '') end,
    stderr = function(_, printed) io.stderr:write(printed or '') end,
  })
  local ok, failure = pcall(function()
    wait_for('a red picture', function() return vim.endswith(pixels, '255 0 0\n') end)
    vim.cmd([[5s/1.0, 0.0/0.0, 1.0/]])
    wait_for('a green picture', function() return vim.endswith(pixels, '0 255 0\n') end)
    page:write(vim.json.encode({ inspect = { 3, 7 } }) .. '\n')
    wait_for('values as inlay hints', function()
      return vim.iter(vim.lsp.inlay_hint.get({ bufnr = 0 })):any(function(it)
        return it.inlay_hint.position.line == 3 and vim.inspect(it.inlay_hint.label):find('3%.5, 7%.5') ~= nil
      end)
    end)
    keys('gg/uv<CR>')
    assert_has(hover(), '3.5, 7.5')
  end)
  page:kill('sigterm')
  assert(ok, failure)
end)

test(':checkhealth finds the binary, and says when it is missing', function()
  open('health.frag', SHADER)
  vim.cmd.checkhealth('glsl-lens')
  assert_has(text_of(0), 'health.frag: fragment · GLSL 3.30')
  assert(not text_of(0):find('ERROR'), text_of(0))
  vim.lsp.config('glsl_lens', { cmd = { 'no-such-binary' } })
  vim.cmd.checkhealth('glsl-lens')
  assert_has(text_of(0), '`no-such-binary` is not found')
end)

test('the help file has its tags', function()
  vim.fn.mkdir('help/doc', 'p')
  vim.fn.filecopy(root .. '/neovim/doc/glsl-lens.txt', 'help/doc/glsl-lens.txt')
  vim.cmd.helptags('help/doc')
  assert_has(table.concat(vim.fn.readfile('help/doc/tags')), ':GlslPreview')
end)

vim.schedule(coroutine.wrap(function()
  local failed = 0
  for _, it in ipairs(tests) do
    local ok, failure = pcall(it.body)
    failed = failed + (ok and 0 or 1)
    io.stdout:write(ok and 'ok   ' or 'FAIL ', it.name, '\n', ok and '' or tostring(failure) .. '\n')
  end
  io.stdout:write(('%d passed, %d failed\n'):format(#tests - failed, failed))
  vim.cmd(failed == 0 and 'qall!' or 'cquit')
end))
