import { blockComment, fileText, paragraphs } from '../../codegen/c/text.ts';
import type { ProjectFile } from '../../codegen/project.ts';

/** SimCoder puts a unit's number or a port's letter in the name of a call. Each row is a spelling, then its meaning. */

const PWM = `
  PS_SetPwm#RateSH(v) PS_SetPwmRate(#, v)
  PS_SetPwm#RateSL(v) PS_SetPwmRate(#, v)
  PS_SetFuncPwm#Rate(a, b) PS_SetFuncPwmRate(#, a, b)
  PS_ExitPwm#General() PS_ExitPwmGeneral(#)
  PS_IsPwm#OneShotTZ() PS_IsPwmOneShotTZ(#)`;
const THREE_PHASE = `
  PS_SetPwm3ph#AdcIntr(action, every, position) PS_SetPwmIntrType(3 * # - 2, action, every, position)
  PS_SetPwm3ph#Vector(action, task) PS_SetPwmVector(3 * # - 2, action, task)
  PS_SetPwm3ph#TzAct(action) PS_SetPwm3phTzAct(#, action)
  PS_SetPwm3ph#UvwSH(u, v, w) PS_SetPwm3phUvw(#, u, v, w)
  PS_SetPwm3ph#UvwSL(u, v, w) PS_SetPwm3phUvw(#, u, v, w)
  PS_StartPwm3ph#() PS_StartPwm3ph(#)
  PS_StopPwm3ph#() PS_StopPwm3ph(#)`;
const CAPTURE = `
  PS_SetCapPwm#Rate(v) PS_SetCapPwmRate(#, v)
  PS_ExitCapture#Intr() PS_ExitCaptureIntr(#)
  PS_IsRisingEdgeCap#() PS_IsRisingEdgeCap(#)`;
const ENCODER = `
  PS_GetEncoder#Count() PS_GetEncoderCount(#)
  PS_GetCounter#Cnt() PS_GetEncoderCount(#)
  PS_IsEncoder#IntrIndex() (!PS_IsEncoderIntrStrobe(#))
  PS_IsEncoder#IntrStrobe() PS_IsEncoderIntrStrobe(#)`;
const PORT = `
  PS_GetDigitIn@() PS_GetDigitPort(# - 1)
  PS_SetDigitOutBit@(mask) PS_WriteDigitPort(# - 1, mask, 1)
  PS_ClearDigitOutBit@(mask) PS_WriteDigitPort(# - 1, mask, 0)`;
const SINGLE = `
  PS_EncoderFirstIndexPos(unit, run) PS_EncoderLatchedPos(unit, PS_FIRST_INDEX, run)
  PS_EncoderCurIndexPos(unit, run) PS_EncoderLatchedPos(unit, PS_LAST_INDEX, run)
  PS_EncoderFirstStrobePos(unit, run) PS_EncoderLatchedPos(unit, PS_FIRST_STROBE, run)
  PS_EncoderCurStrobePos(unit, run) PS_EncoderLatchedPos(unit, PS_LAST_STROBE, run)`;

const SPELLINGS: readonly (readonly [rows: string, units: number])[] = [
  ['PS_ExitTimer#Intr() PS_ExitTimerIntr(#)', 2],
  [PWM, 7],
  [THREE_PHASE, 2],
  [CAPTURE, 6],
  [ENCODER, 2],
  [PORT, 3],
  [SINGLE, 1],
];

export function unitNamesFile(): ProjectFile {
  const definitions = SPELLINGS.map(([rows, units]) =>
    rows
      .trim()
      .split('\n')
      .flatMap((row) =>
        Array.from(
          { length: units },
          (_, k) =>
            `#define ${row
              .trim()
              .replaceAll('#', `${k + 1}`)
              .replace('@', 'ABC'.charAt(k))}`,
        ),
      ),
  );
  const heading = blockComment(["Part of PS_bios.h: the calls that SimCoder spells with a unit's number in the name."]);
  return { path: 'PS_units.h', text: fileText(paragraphs(heading, ...definitions)) };
}
