import { F2803X, type Family } from '../families.ts';

/**
 * The registers that the runtime and the plans name, for a build on the host. Only names, order and bit positions matter.
 *
 * A line is a register: `!` if EALLOW protects it, its name, `/32` if it has 32 bits, then its fields as NAME@lsb:width.
 * With no fields it is a plain word; `-` gives it `.all` alone, and a leading `half` gives it `.half` in place of `.bit`.
 */
export interface RegisterBlock {
  readonly type: string;
  /** Each instance, with the field of `SysCtrlRegs` that gates its clock. */
  readonly instances: Readonly<Record<string, string>>;
  readonly registers: readonly string[];
}

const upTo = (count: number, from = 0): number[] => Array.from({ length: count }, (_, k) => from + k);
const lines = (text: string): string[] => text.trim().split(/\n\s*/);
const fields = (count: number, name: (k: number) => string, width = 1): string =>
  upTo(count)
    .map((k) => `${name(k)}@${k * width}:${width}`)
    .join(' ');

function unitsOf({ units }: Family, unit: string, name: string, gates: string): Record<string, string> {
  const numbers = units.filter((other) => other.startsWith(unit)).map((other) => other.slice(unit.length));
  return Object.fromEntries(numbers.map((n) => [`${name}${n.toLowerCase()}Regs`, `${gates}.bit.${unit}${n}ENCLK`]));
}

const TRIP_FLAGS = 'CBC@1 OST@2';
const EPWM = `
  TBCTL CTRMODE@0:2 PHSEN@2 PRDLD@3 SYNCOSEL@4:2 HSPCLKDIV@7:3 CLKDIV@10:3 PHSDIR@13 FREE_SOFT@14:2
  TBPHS/32 half TBPHS@16:16
  TBCTR
  TBPRD
  CMPCTL SHDWAMODE@4 SHDWBMODE@6
  CMPA/32 half CMPA@16:16
  CMPB
  AQCTLA -
  AQCTLB -
  DBCTL OUT_MODE@0:2 POLSEL@2:2
  DBRED
  DBFED
  !TZCTL TZA@0:2 TZB@2:2
  !TZEINT ${TRIP_FLAGS}
  TZFLG INT@0 ${TRIP_FLAGS}
  !TZCLR -
  !TZFRC -
  ETSEL INTSEL@0:3 INTEN@3 SOCASEL@8:3 SOCAEN@11
  ETPS INTPRD@0:2 SOCAPRD@8:2
  ETFLG INT@0
  ETCLR INT@0`;
const TRIP_PINS = upTo(6)
  .map((k) => `CBC${k + 1}@${k} OSHT${k + 1}@${k + 8}`)
  .join(' ');
const DIGITAL_COMPARE = `
  !TZSEL ${TRIP_PINS} DCAEVT2@6 DCBEVT2@7 DCAEVT1@14 DCBEVT1@15
  !TZDCSEL DCAEVT1@0:3 DCAEVT2@3:3 DCBEVT1@6:3 DCBEVT2@9:3
  !DCTRIPSEL DCAHCOMPSEL@0:4 DCALCOMPSEL@4:4 DCBHCOMPSEL@8:4 DCBLCOMPSEL@12:4
  !DCACTL -
  !DCBCTL -`;

const ECAP = `
  TSCTR/32
  CTRPHS/32
  ${upTo(4, 1)
    .map((k) => `CAP${k}/32`)
    .join('\n')}
  ECCTL1 CAP1POL@0 CTRRST1@1 CAP2POL@2 CTRRST2@3 CAPLDEN@8 PRESCALE@9:5 FREE_SOFT@14:2
  ECCTL2 STOP_WRAP@1:2 REARM@3 TSCTRSTOP@4 SYNCI_EN@5 SYNCO_SEL@6:2 CAP_APWM@9 APWMPOL@10
  ECEINT CEVT1@1 CTR_EQ_PRD@6
  ECFLG INT@0
  ECCLR -`;

const EQEP = `
  QPOSCNT/32
  QPOSMAX/32
  QPOSILAT/32
  QPOSSLAT/32
  QDECCTL QSP@5 QIP@6 SWAP@10 XCR@11 QSRC@14:2
  QEPCTL QPEN@3 IEL@4:2 PCRM@12:2 FREE_SOFT@14:2
  QEINT SEL@9 IEL@10
  QFLG INT@0 SEL@9 IEL@10
  QCLR -`;

const SCI = `
  SCICCR SCICHAR@0:3 PARITYENA@5 PARITY@6 STOPBITS@7
  SCICTL1 RXENA@0 TXENA@1 SWRESET@5
  SCIHBAUD
  SCILBAUD
  SCICTL2 -
  SCIRXST RXERROR@7
  SCIRXBUF -
  SCITXBUF
  SCIFFTX TXFFST@8:5 TXFIFOXRESET@13 SCIFFENA@14 SCIRST@15
  SCIFFRX RXFFST@8:5 RXFIFORESET@13 RXFFOVRCLR@14 RXFFOVF@15
  SCIFFCT -
  SCIPRI FREE@3`;

const SPI = `
  SPICCR SPICHAR@0:4 CLKPOLARITY@6 SPISWRESET@7
  SPICTL TALK@1 MASTER_SLAVE@2 CLK_PHASE@3
  SPIBRR
  SPIRXBUF
  SPITXBUF
  SPIFFTX TXFIFO@13 SPIFFENA@14 SPIRST@15
  SPIFFRX RXFFIL@0:5 RXFFIENA@5 RXFFINTCLR@6 RXFFINT@7 RXFFST@8:5 RXFIFORESET@13
  SPIFFCT -
  SPIPRI FREE@4`;

const TIMER = `
  TIM/32 -
  PRD/32 -
  TCR TSS@4 TRB@5 TIE@14 TIF@15
  TPR -
  TPRH -`;

const RESULTS = upTo(16).map((k) => `ADCRESULT${k}`);
const SEQUENCER = `
  ADCTRL1 SEQ_CASC@4 CONT_RUN@6 CPS@7 ACQ_PS@8:4
  ADCTRL2 EPWM_SOCA_SEQ1@8 INT_ENA_SEQ1@11 SOC_SEQ1@13 RST_SEQ1@14
  ADCMAXCONV MAX_CONV1@0:4
  ${upTo(4)
    .map((r) => `ADCCHSELSEQ${r + 1} ${fields(4, (k) => `CONV${String(4 * r + k).padStart(2, '0')}`, 4)}`)
    .join('\n')}
  ADCTRL3 -
  ADCST INT_SEQ1@0 INT_SEQ1_CLR@4`;
const interruptPair = (n: number): string =>
  `!INTSEL${n}N${n + 1} INT${n}SEL@0:5 INT${n}E@5 INT${n + 1}SEL@8:5 INT${n + 1}E@13`;
const CONVERSIONS = `
  !ADCCTL1 INTPULSEPOS@2 ADCREFSEL@3 ADCREFPWD@5 ADCBGPWD@6 ADCPWDN@7 ADCENABLE@14
  !ADCCTL2 CLKDIV2EN@0 ADCNONOVERLAP@1
  ADCINTFLG ${fields(8, (k) => `ADCINT${k + 1}`)}
  ADCINTFLGCLR -
  ${[1, 3, 5, 7].map(interruptPair).join('\n')}
  !SOCPRICTL SOCPRIORITY@0:5
  ${upTo(2)
    .map((r) => `!ADCINTSOCSEL${r + 1} ${fields(8, (k) => `SOC${8 * r + k}`, 2)}`)
    .join('\n')}
  ADCSOCFRC1 -
  ${upTo(16)
    .map((k) => `!ADCSOC${k}CTL ACQPS@0:6 CHSEL@6:4 TRIGSEL@11:5`)
    .join('\n')}`;

function system(family: Family): string {
  const isSmall = family === F2803X;
  const gates = (unit: string, lsb: number): string =>
    family.units
      .filter((name) => name.startsWith(unit))
      .map((name, k) => `${name}ENCLK@${lsb + k}`)
      .join(' ');
  const timers = upTo(3)
    .map((k) => `CPUTIMER${k}ENCLK@${8 + k}`)
    .join(' ');
  return `
    !PLLSTS PLLLOCKS@0 MCLKSTS@3 MCLKOFF@6 DIVSEL@7:2
    !PLLCR DIV@0:4
    !WDCR
    !PCLKCR0 TBCLKSYNC@2 ADCENCLK@3 ${gates('SPI', 8)} SCIAENCLK@10 ${isSmall ? '' : 'SCIBENCLK@11 SCICENCLK@5'}
    !LOSPCP LSPCLK@0:3
    !PCLKCR1 ${gates('EPWM', 0)} ${gates('ECAP', 8)} ${gates('EQEP', 14)}
    !PCLKCR3 ${timers} ${isSmall ? gates('COMP', 0) : 'GPIOINENCLK@13'}
    ${isSmall ? '!XCLK XCLKINSEL@6\n!CLKCTL OSCCLKSRCSEL@0 OSCCLKSRC2SEL@1 XCLKINOFF@13 XTALOSCOFF@14' : '!HISPCP HSPCLK@0:3'}`;
}

function gpio({ gpioCount, aioPins }: Family): { control: string[]; data: string[] } {
  const pins = (from: number, most: number, width: number): string =>
    fields(Math.min(most, gpioCount - from), (k) => `GPIO${from + k}`, width);
  const aio = (width: number): string =>
    Object.keys(aioPins)
      .map((n) => `AIO${n}@${Number(n) * width}:${width}`)
      .join(' ');
  const ports = upTo(Math.ceil(gpioCount / 32)).map((port) => ({ name: `GP${'ABC'.charAt(port)}`, from: 32 * port }));
  const halves = ports.flatMap(({ name, from }) =>
    [1, 2].map((half) => ({ name, half, from: from + 16 * (half - 1) })),
  );
  const present = halves.filter(({ from }) => from < gpioCount);
  return {
    control: [
      ...present.map(({ name, half, from }) => `!${name}MUX${half}/32 ${pins(from, 16, 2)}`),
      ...present.filter(({ from }) => from < 64).map(({ name, half }) => `!${name}QSEL${half}/32 -`),
      ...ports.flatMap(({ name, from }) => [`!${name}DIR/32 ${pins(from, 32, 1)}`, `!${name}PUD/32 -`]),
      ...(aio(1) ? [`!AIOMUX1/32 ${aio(2)}`, `!AIODIR ${aio(1)}`] : []),
    ],
    data: [
      ...ports.flatMap(({ name, from }) => [
        `${name}DAT/32 ${pins(from, 32, 1)}`,
        `${name}SET/32 -`,
        `${name}CLEAR/32 -`,
      ]),
      ...(aio(1) ? [`AIODAT ${aio(1)}`, 'AIOSET -', 'AIOCLEAR -'] : []),
    ],
  };
}

export function registerBlocks(family: Family): RegisterBlock[] {
  const isSmall = family === F2803X;
  const single = (type: string, name: string, registers: readonly string[], gate = ''): RegisterBlock => ({
    type,
    instances: { [name]: gate },
    registers,
  });
  const { control, data } = gpio(family);
  const xints = upTo(family.externalInterruptPorts.length, 1);
  const pie = upTo(12, 1).flatMap((group) => [
    `PIEIER${group} ${fields(8, (k) => `INTx${k + 1}`)}`,
    `PIEIFR${group} -`,
  ]);
  const timers = Object.fromEntries(upTo(3).map((k) => [`CpuTimer${k}Regs`, `PCLKCR3.bit.CPUTIMER${k}ENCLK`]));
  const comparator = ['!COMPCTL COMPDACEN@0 COMPSOURCE@1 CMPINV@2', 'DACVAL DACVAL@0:10'];
  return [
    single('SYS_CTRL_REGS', 'SysCtrlRegs', lines(system(family))),
    single('PIE_CTRL_REGS', 'PieCtrlRegs', ['PIECTRL ENPIE@0', 'PIEACK -', ...pie]),
    single('GPIO_CTRL_REGS', 'GpioCtrlRegs', control),
    single('GPIO_DATA_REGS', 'GpioDataRegs', data),
    single(
      'GPIO_INT_REGS',
      'GpioIntRegs',
      xints.map((n) => `!GPIOXINT${n}SEL GPIOSEL@0:5`),
    ),
    single(
      'XINTRUPT_REGS',
      'XIntruptRegs',
      xints.map((n) => `XINT${n}CR ENABLE@0 POLARITY@2:2`),
    ),
    single('FLASH_REGS', 'FlashRegs', [
      '!FOPT ENPIPE@0',
      '!FBANKWAIT RANDWAIT@0:4 PAGEWAIT@8:4',
      '!FOTPWAIT OTPWAIT@0:5',
    ]),
    single('ADC_REGS', 'AdcRegs', lines(isSmall ? CONVERSIONS : SEQUENCER), 'PCLKCR0.bit.ADCENCLK'),
    isSmall ? single('ADC_RESULT_REGS', 'AdcResult', RESULTS) : single('ADC_RESULT_MIRROR_REGS', 'AdcMirror', RESULTS),
    { type: 'CPUTIMER_REGS', instances: timers, registers: lines(TIMER) },
    {
      type: 'EPWM_REGS',
      instances: unitsOf(family, 'EPWM', 'EPwm', 'PCLKCR1'),
      registers: lines(`${EPWM}${isSmall ? DIGITAL_COMPARE : `\n!TZSEL ${TRIP_PINS}`}`),
    },
    { type: 'ECAP_REGS', instances: unitsOf(family, 'ECAP', 'ECap', 'PCLKCR1'), registers: lines(ECAP) },
    { type: 'EQEP_REGS', instances: unitsOf(family, 'EQEP', 'EQep', 'PCLKCR1'), registers: lines(EQEP) },
    { type: 'SCI_REGS', instances: unitsOf(family, 'SCI', 'Sci', 'PCLKCR0'), registers: lines(SCI) },
    { type: 'SPI_REGS', instances: unitsOf(family, 'SPI', 'Spi', 'PCLKCR0'), registers: lines(SPI) },
    ...(isSmall
      ? [{ type: 'COMP_REGS', instances: unitsOf(family, 'COMP', 'Comp', 'PCLKCR3'), registers: comparator }]
      : []),
  ];
}
