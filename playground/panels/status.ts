import { button, element, setText } from '../dom.ts';
import type { Runner } from '../runner.ts';
import type { Panel } from './panel.ts';
import { describeStatus } from './status-text.ts';

export function statusPanel(runner: Runner): Panel {
  const text = element('span', { role: 'status' });
  const progressBar = element('progress', { 'aria-label': 'Simulation progress' });
  const runOrStop = button('Run', () => (runner.state.phase === 'running' ? runner.stop() : runner.run()));
  return {
    element: element('div', { class: 'run-status' }, progressBar, text, runOrStop),
    update(state) {
      const status = describeStatus(state);
      setText(text, status.text);
      text.className = status.tone;
      progressBar.hidden = state.phase !== 'running' || state.progress === 0;
      progressBar.value = state.progress;
      setText(runOrStop, state.phase === 'running' ? 'Stop' : 'Run');
    },
  };
}
