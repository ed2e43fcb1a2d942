import '@fontsource-variable/inter/wght.css';
import './styles/tokens.css';
import './styles/base.css';
import { mount } from 'svelte';
import App from './App.svelte';

// Plots measure their labels once, so the font must be there before the first is drawn.
void document.fonts.load('13px "Inter Variable"').finally(() => mount(App, { target: document.body }));
