float gain()
{
  return GAIN;
}
