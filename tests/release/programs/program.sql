-- Queries as they were written for release 1.0. They must keep their values, so change them only by adding.
.load libcaprecap_sqlite
.import --csv field-log.csv captures
.import --csv open-histories.csv birds
.import --csv log-batch.csv batches

SELECT name, occasion, "group", cohort, class, estimate, se, lower, upper, status, reason IS NULL, warnings IS NULL
FROM caprecap_fit('captures', 'jolly-seber', '--by month --group-by sex') WHERE name IN ('N', 'phi');
SELECT name, occasion, cohort, estimate, lower, upper
FROM caprecap_fit('birds', 'cjs', '--phi ~age --age-bins 0,1 --ci profile --c-hat 1.5 --intervals 1,1,2,1,1,1')
WHERE name IN ('phi', 'p');
SELECT name, occasion, "group", estimate, se FROM caprecap_fit('batches', 'batch') WHERE name IN ('N', 'phi');
SELECT estimate, lower, upper FROM caprecap_fit(NULL, 'chapman', '--marked 200 --caught 150 --recaptured 40');

CREATE TEMP VIEW females AS SELECT tag AS id, date, dead FROM captures WHERE sex = 'female';
SELECT estimate, se FROM caprecap_fit('females', 'cjs', '--by month') WHERE name = 'phi' AND occasion = 1;
SELECT sex, estimate, se
FROM (SELECT DISTINCT sex FROM captures), caprecap_fit('captures', 'cjs', '--by month --where sex=' || sex)
WHERE name = 'phi' AND occasion = 1 ORDER BY sex;

SELECT json_extract(caprecap_json('birds', 'cjs', '--phi ~mass'), '$.aicc', '$.coefficients[1].name', '$.data_id');
SELECT json_extract(value, '$.name'), json_extract(value, '$.statistic')
FROM json_each(caprecap_json('birds', 'gof-open'), '$.tests') LIMIT 3;
SELECT substr(caprecap_version(), 1, 2);
