/* From a signal to whole counts. The simulation does the same sums in the same order. */
#include "PS_device.h"

void PS_InitScale(PS_Scale *scale, Uint32 full)
{
    scale->full = full;
    PS_SetScaleIq(scale, 0, 1);
#if PS_FLOAT
    PS_SetScale(scale, 0.0f, 1.0f);
#endif
}

void PS_SetScaleIq(PS_Scale *scale, int32 low, int32 high)
{
    const Uint32 span = (Uint32)high - (Uint32)low;

    scale->low = low;
    scale->high = high;
    scale->whole = scale->full / span;
    /* Rounded up, so that the top of the range gives exactly full scale. */
    scale->fraction = (Uint32)((((uint64_t)(scale->full % span) << 32) + span - 1) / span);
}

Uint32 PS_CountsIq(const PS_Scale *scale, int32 input, Uint16 fromTop)
{
    const int32 limited = input > scale->high ? scale->high : input < scale->low ? scale->low : input;
    const Uint32 steps = (Uint32)limited - (Uint32)scale->low;
    const Uint32 counts = steps * scale->whole + (Uint32)(((uint64_t)steps * scale->fraction) >> 32);

    return fromTop ? scale->full - counts : counts;
}

#if PS_FLOAT
void PS_SetScale(PS_Scale *scale, float offset, float inverseSpan)
{
    scale->offset = offset;
    scale->inverseSpan = inverseSpan;
}

Uint32 PS_Counts(const PS_Scale *scale, float input, Uint16 fromTop)
{
    const float unlimited = (input - scale->offset) * scale->inverseSpan;
    /* In this order, what is not a number gives 0. */
    const float part = unlimited > 1.0f ? 1.0f : unlimited > 0.0f ? unlimited : 0.0f;

    return (Uint32)((float)scale->full * (fromTop ? 1.0f - part : part));
}
#endif
