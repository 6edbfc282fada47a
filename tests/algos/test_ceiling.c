#include "algos/builtin/kpt_ceiling.h"

#include <criterion/criterion.h>
#include <glpk.h>

enum { MOST = 24 };

// The linear program of Lemma 3.7 as the paper writes it, with the heights and then e as its
// columns. Returns the least e, or -1 if there is none.
static double solve_as_written(int m, int s, double alpha, double budget) {
    glp_prob *lp = glp_create_prob();
    glp_add_cols(lp, m + 1);
    int index[MOST + 2];
    double weight[MOST + 2];
    for (int j = 1; j <= m + 1; j++) {
        glp_set_col_bnds(lp, j, GLP_LO, j > s && j <= m ? alpha - 1 : 0, 0);
        index[j] = j;
        weight[j] = 1;
    }
    glp_set_obj_coef(lp, m + 1, 1);
    glp_add_rows(lp, 2);
    glp_set_mat_row(lp, 1, m + 1, index, weight);
    glp_set_row_bnds(lp, 1, GLP_UP, 0, budget);
    glp_set_mat_row(lp, 2, s, index, weight);
    glp_set_row_bnds(lp, 2, GLP_LO, s * (alpha - 1.5), 0);
    for (int j = s; j < m; j++) {
        for (int k = 0; k < m; k++)
            weight[k + 1] = k < j ? -alpha / j : k == j;
        int row = glp_add_rows(lp, 1);
        glp_set_mat_row(lp, row, m + 1, index, weight);
        glp_set_row_bnds(lp, row, GLP_LO, 0, 0);
    }
    glp_simplex(lp, NULL);
    double least = glp_get_status(lp) == GLP_OPT ? glp_get_obj_val(lp) : -1;
    glp_delete_prob(lp);
    return least;
}

static bool proves_as_written(int m, double alpha) {
    double budget = m - 1;
    for (int s = 1; s <= m; s++) {
        double e = solve_as_written(m, s, alpha, budget);
        if (e < 0.5)
            return e < 0;
        budget -= e;
    }
    return true;
}

Test(ceiling, agrees_with_a_general_solver) {
    glp_term_out(GLP_OFF);
    for (int m = 4; m <= MOST; m++) {
        double alpha = ceiling_least((CeilingCase){m, false}) / (double)CEILING_STEPS;
        cr_assert(proves_as_written(m, alpha + 2e-6), "m = %d", m);
        cr_assert_not(proves_as_written(m, alpha - 3e-6), "m = %d", m);
    }
    glp_free_env();
}

Test(ceiling, the_block_form_proves_no_more_than_holds_for_its_machine_counts) {
    for (int x = 5; x <= 40; x += 5) {
        int least = ceiling_least((CeilingCase){x, true});
        for (int m = x * (x - 2) + 1; least > 0 && m < x * (x + 3); m += 7)
            cr_assert(ceiling_proves((CeilingCase){m, false}, least / (double)CEILING_STEPS));
    }
    cr_assert(ceiling_proves((CeilingCase){115, true}, 1.945));
    cr_assert_not(ceiling_proves((CeilingCase){115, true}, 1.944));
}
