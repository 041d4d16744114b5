; The way from reset to C. Part of the PS_* runtime of Loopsmith, MIT licence. It has never been assembled or run.

        .global code_start
        .ref    _c_int00
; The build's linker command file gives these.
        .ref    PS_dataStart, PS_dataWords, PS_textLoad, PS_textRun, PS_textWords

; The boot ROM jumps here. In flash there are only two words, and the passwords follow them.
        .sect   "codestart"
code_start:
        LB      prepare

; This section runs where it is loaded.
        .sect   "startup"
prepare:
        SETC    OBJMODE
; The watchdog would bite during a long copy.
        EALLOW
        MOVZ    DP, #7029h>>6
        MOV     @7029h, #0068h
        EDIS

; Under COFF, C's start-up code leaves variables without an initial value as it finds them.
        MOVL    XAR6, #PS_dataStart
        MOVL    XAR5, #PS_dataWords
        MOVL    ACC, @XAR5
        B       cleared, EQ
clear_word:
        MOV     *XAR6++, #0
        SUBB    ACC, #1
        B       clear_word, NEQ
cleared:

; Only the build that runs from RAM after a start from flash has anything to copy.
        MOVL    XAR7, #PS_textLoad
        MOVL    XAR6, #PS_textRun
        MOVL    XAR5, #PS_textWords
        MOVL    ACC, @XAR5
        B       copied, EQ
copy_word:
        MOV     T, *XAR7++
        MOV     *XAR6++, T
        SUBB    ACC, #1
        B       copy_word, NEQ
copied:
        LB      _c_int00

        .end
