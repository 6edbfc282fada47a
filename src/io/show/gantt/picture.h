// A picture of schedules while it is drawn.
#pragma once

#include "io/show/gantt/gantt.h"

enum { PANEL_GAP = 14 }; // pixels

typedef struct {
    const Canvas *canvas;
    const View *view;
    Gantt gantt;
    Numbers ticks;
    bool sideways, numbered;
    int digits;  // of a decimal in a box
    double line; // the height of a line of small text
} Picture;

typedef struct {
    const Picture *picture;
    const Panel *panel;
    Box area;
    double pitch; // from one machine to the next
} Frame;

static inline double length_of(const Frame *frame, double share) {
    return share * (frame->picture->sideways ? frame->area.width : frame->area.height);
}

// `across` counts machines.
static inline Point point_at(const Frame *frame, double across, double share) {
    Box area = frame->area;
    return frame->picture->sideways
               ? (Point){area.x + length_of(frame, share), area.y + across * frame->pitch}
               : (Point){area.x + across * frame->pitch, area.y + area.height * (1 - share)};
}

void choose_labels(Picture *picture, double width); // for panels of that width in all

void label_job(const Picture *picture, Box box, size_t job, Colour fill);
void label_phases(const Frame *frame);
Words name_machines(const Frame *frame);
void draw_releases(const Frame *frame, bool labelled);
void label_cut_machines(const Frame *frame);

void draw_cut(const Canvas *canvas, Point from, Point to); // a zigzag, where an axis is cut

// The sizes in order of arrival, with the phases, from `top` down. Returns the y below them.
double arrivals_draw(const Picture *picture, double left, double top);
void arrivals_ticks(Numbers *ticks, const Gantt *gantt);
