/* buck-current-loop.loop, written out for that one circuit: the least that an exact simulation of it can cost.
 * It assumes continuous conduction and records nothing. The argument is the number of periods. */
#include <stdio.h>
#include <stdlib.h>

enum { HALF_PERIOD = 3750, DEAD = 600, LONGEST = 2 * HALF_PERIOD };

/* (current, voltage) becomes m * (current, voltage) + drive * source voltage. Both switch states have the same m. */
typedef struct {
  double m[2][2], drive[2];
} Transition;

static Transition table[LONGEST + 1];

static void fillTable(void) {
  const double l = 1e-3, c = 47e-6, r = 5, ron = 20e-3, tick = 1 / 150e6;
  const double a[2][2] = {{-ron / l * tick, -tick / l}, {tick / c, -tick / (r * c)}};
  table[0] = (Transition){{{1, 0}, {0, 1}}, {0, 0}};
  for (int ticks = 1; ticks <= LONGEST; ticks++) {
    const Transition *last = &table[ticks - 1];
    for (int column = 0; column < 3; column++) {
      /* One midpoint step: at 6.7 ns its error is near rounding. */
      const double source = column == 2 ? tick / l : 0;
      const double i = column == 2 ? last->drive[0] : last->m[0][column];
      const double v = column == 2 ? last->drive[1] : last->m[1][column];
      const double iHalf = i + (a[0][0] * i + a[0][1] * v + source) / 2, vHalf = v + (a[1][0] * i + a[1][1] * v) / 2;
      *(column == 2 ? &table[ticks].drive[0] : &table[ticks].m[0][column]) = i + a[0][0] * iHalf + a[0][1] * vHalf + source;
      *(column == 2 ? &table[ticks].drive[1] : &table[ticks].m[1][column]) = v + a[1][0] * iHalf + a[1][1] * vHalf;
    }
  }
}

static inline void advance(double x[2], int ticks, double volts) {
  const Transition *t = &table[ticks];
  const double current = t->m[0][0] * x[0] + t->m[0][1] * x[1] + t->drive[0] * volts;
  x[1] = t->m[1][0] * x[0] + t->m[1][1] * x[1] + t->drive[1] * volts;
  x[0] = current;
}

int main(int argc, char **argv) {
  const long periods = argc > 1 ? atol(argv[1]) : 400;
  double x[2] = {0, 0};
  float integral = 0;
  int compare = 0;
  fillTable();
  for (long period = 0; period < periods; period++) {
    const int code = (int)(0.5 * x[0] * (4096 / 3.0));
    const float error = 2.0f - (float)(code < 0 ? 0 : code > 4095 ? 4095 : code) * (2 * 3.0f / 4096);
    integral += 1000.0f * error * (1.0f / 20000);
    const float duty = (0.4f * error + integral) * 0.1f;

    const int late = compare > DEAD ? compare - DEAD : 0;
    advance(x, compare, 20);
    advance(x, LONGEST - compare - late, -0.5);
    advance(x, late, 20);
    compare = (int)(HALF_PERIOD * (duty < 0 ? 0 : duty > 1 ? 1 : duty));
  }
  printf("%f\n", x[0]);
  return 0;
}
