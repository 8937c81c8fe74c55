if vim.g.loaded_glsl_lens or vim.fn.has('nvim-0.11.2') == 0 then
  return
end
vim.g.loaded_glsl_lens = true

require('glsl-lens.filetypes').register()
vim.lsp.enable('glsl_lens')

vim.api.nvim_create_user_command('GlslPreview', function(command)
  require('glsl-lens.preview').start({ open = not command.bang })
end, { bang = true, desc = 'Draw this shader live in the browser; with !, only print the address' })

vim.api.nvim_create_user_command('GlslDoc', function(command)
  require('glsl-lens.doc').show(command.args ~= '' and command.args or vim.fn.expand('<cword>'))
end, {
  nargs = '*',
  complete = function(typed)
    return require('glsl-lens.doc').complete(typed)
  end,
  desc = 'Show the reference page of a GLSL built-in, or search the reference',
})
