#include "model/remark.h"

#include "core/words.h"

void cr_warn_of_group(cr_job *job, cr_code code, size_t group, const char *warning)
{
    enum { MOST_NAMED = 8 };

    if (job->data->groups > MOST_NAMED) {
        cr_warn(job->warnings, code, "in one or more groups, %s", warning);
    } else {
        cr_warn_about(job->warnings, code, cr_group_spot(job->data, group), "%s%s", cr_group_prefix(job, group),
                      warning);
    }
}

int cr_report_choice(cr_job *job, const cr_option *option)
{
    const int choice = cr_option_choice(job->options, option);
    const cr_list words = cr_split(job->arena, option->value, "|");

    if (choice >= 0 && (size_t)choice < words.count) {
        cr_set_text(job->result->info, option->name, words.items[choice]);
    }
    return choice;
}
